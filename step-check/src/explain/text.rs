//! An explanation as lines of text.

use step_runtime::Explanation;

/// The lines that go under a finding's headline, indented relative to each other. They hold text
/// from the file and the schema, so escape control characters before printing them.
pub fn lines(explanation: &Explanation) -> Vec<String> {
    let steps = explanation.steps.iter().enumerate().map(|(at, step)| {
        let lead = if at == 0 { "because ".to_owned() } else { "  ".repeat(step.depth) };
        format!("{lead}{} is {}", step.expression, step.value)
    });
    explanation.remark.iter().cloned().chain(steps).collect()
}
