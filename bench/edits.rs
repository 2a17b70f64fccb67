//! `edits FILE` times reading an IFC2X3 file on one core, and 200 edits with a look-up after each.
//! `bench/run` builds it as an example of the package that it generates.

use std::hint::black_box;
use std::num::NonZeroUsize;
use std::time::Instant;

use ifc2x3::{IfcElementExt, IfcObjectExt, IfcRelDefinesByProperties, IfcWall};
use step_runtime::{Error, Input, Model, Ref};

const ROUNDS: usize = 15;

fn main() -> Result<(), Error> {
    let path = std::env::args().nth(1).unwrap_or_default();
    let mut times = [const { Vec::new() }; 3];
    for _ in 0..ROUNDS {
        let start = Instant::now();
        let input = Input::open(&path)?.jobs(NonZeroUsize::MIN);
        let mut model = Model::from_input(ifc2x3::schema(), &input);
        let read = start.elapsed();
        // The first look-up builds the indexes.
        let walls: Vec<_> = model.refs::<IfcWall>().collect();
        let indexed = start.elapsed();
        edit(&mut model, &walls)?;
        for (all, time) in times.iter_mut().zip([read, indexed - read, start.elapsed() - indexed]) {
            all.push(time);
        }
    }
    for mut all in times {
        all.sort();
        println!("{}", all[ROUNDS / 2].as_secs_f64());
    }
    Ok(())
}

/// For each of 50 walls: a new name, a new relationship, a changed reference and a removal.
fn edit(model: &mut Model, walls: &[Ref<IfcWall>]) -> Result<(), Error> {
    let pattern =
        model.refs::<IfcRelDefinesByProperties>().next().expect("the file has properties");
    let look_up = |model: &Model, wall| {
        let wall = model.get::<IfcWall>(wall)?;
        Ok::<_, Error>(black_box(wall.is_defined_by().len() + wall.has_openings().len()))
    };
    for &wall in &walls[..50] {
        model.update(wall, |wall| wall.name = Some("edited".into()))?;
        let before = look_up(model, wall)?;
        let relationship = model.duplicate(pattern)?;
        look_up(model, wall)?;
        model.update(relationship, |it| it.related_objects = vec![wall.upcast()])?;
        assert_eq!(look_up(model, wall)?, before + 1);
        model.remove(relationship)?;
        assert_eq!(look_up(model, wall)?, before);
    }
    Ok(())
}
