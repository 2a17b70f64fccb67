//! An explanation as lines of text.

use expressc_support::text::shortened;

use super::{Explanation, Step};

const MOST_STEPS: usize = 7;
const LONGEST_REMARK: usize = 300;

impl Explanation {
    /// The lines that go under a finding's headline, indented relative to each other: the remark, then
    /// about six steps. They hold text from the file and the schema, so escape control characters
    /// before printing them.
    pub fn lines(&self) -> Vec<String> {
        let remark = self.remark.iter().map(|it| shortened(it, LONGEST_REMARK));
        let mut lines: Vec<_> = remark.collect();
        let (steps, left_out) = steps_to_print(&self.steps);
        let mut depths = Vec::new();
        for (at, step) in steps.iter().enumerate() {
            // Levels that were left out take no indent.
            depths.retain(|&depth| depth < step.depth);
            let lead = if at == 0 { "because ".to_owned() } else { "  ".repeat(depths.len()) };
            depths.push(step.depth);
            let has_reasons = steps.get(at + 1).is_some_and(|next| next.depth > step.depth);
            lines.push(format!("{lead}{}{}", step.value, if has_reasons { ":" } else { "" }));
        }
        match (self.is_cut_short, left_out) {
            (true, _) => {
                lines.push("(explaining ran out of its budget, so there may be more)".to_owned())
            }
            (false, 0) => {}
            (false, _) => lines.push(format!("({left_out} more in the JSON report)")),
        }
        lines
    }
}

/// Picks the steps to print, and counts those that are left out.
///
/// The first step that has no reasons of its own names the value to fix, so it is always kept. If
/// too many steps lead down to it, the middle ones are dropped. Then later steps are dropped, the
/// deepest first.
fn steps_to_print(all: &[Step]) -> (Vec<&Step>, usize) {
    let mut steps: Vec<_> = all.iter().collect();
    if all.len() <= MOST_STEPS {
        return (steps, 0);
    }
    let room = MOST_STEPS - 1;
    let mut way_down = 1 + all.windows(2).take_while(|pair| pair[1].depth > pair[0].depth).count();
    if way_down > room {
        steps.drain(1..1 + way_down - room);
        way_down = room;
    }
    while steps.len() > room {
        let deepest = (way_down..steps.len()).max_by_key(|&at| steps[at].depth);
        steps.remove(deepest.unwrap_or(steps.len() - 1));
    }
    let left_out = all.len() - steps.len();
    (steps, left_out)
}
