//! The schema's functions and constants, called with Rust values.

use my_schemas::shop;
use my_schemas::vectors::{
    self, Code, Direction, Distance, Extent, Hand, MarkedItem, Pointer, ReversedVector, Vector,
    typed,
};
use step_runtime::{
    AccessError, Complex, Derivable, Error, Evaluated, Id, Logical, Model, NotEvaluated, Number,
    Parameter, Ref, Unset,
};

/// A model, with its direction `#1` along x and its vector `#2`.
fn along_x() -> (Model, Ref<Direction>, Ref<Vector>) {
    let model = vectors::parse("DATA; #1=DIRECTION('x',(1.,0.)); #2=VECTOR('v',#1,4.); ENDSEC;");
    (model.unwrap(), Ref::new(Id(1)), Ref::new(Id(2)))
}

fn ratios_of(vector: &Evaluated<Vector>) -> Vec<f64> {
    vector.get(*vector.orientation.get().unwrap()).unwrap().into_inner().ratios
}

#[test]
fn plain_values_go_in_and_come_out() -> Result<(), Error> {
    let model = vectors::new_model();
    assert_eq!(typed::mirror(&model, Hand::Left)?, Some(Hand::Right));
    assert_eq!(typed::quoted(&model, "abc", "'")?.unwrap(), "'abc'");
    assert_eq!(typed::quoted(&model, Code::from("xyz"), String::new())?.unwrap(), "xyz");
    assert_eq!(typed::last_of(&model, [vec![1], vec![2, 3]])?, Some(Number::Integer(3)));
    assert_eq!(typed::primes(&model)?, Some(vec![2, 3, 5]));
    Ok(())
}

#[test]
fn no_value_is_none_both_ways() -> Result<(), Error> {
    let (model, x, _) = along_x();
    // The item `.T.` is no logical here.
    assert_eq!(typed::mirror(&model, Hand::T)?, None);
    assert_eq!(typed::quoted(&model, Unset, "'")?, None);
    assert!(typed::opposite(&model, None::<Ref<Direction>>)?.is_none());
    assert!(typed::opposite(&model, Some(x))?.is_some());
    assert_eq!(typed::is_same(&model, x, Unset)?, None, "a BOOLEAN that is UNKNOWN");
    Ok(())
}

#[test]
fn an_entity_is_passed_in_any_form() -> Result<(), Error> {
    let (model, x, _) = along_x();
    let loose = Direction::new("", vec![1.0, 0.0]);
    let results = [
        typed::opposite(&model, x)?,
        typed::opposite(&model, &model.get(x)?)?,
        typed::opposite(&model, &loose)?,
        typed::opposite(&model, typed::opposite(&model, &Direction::new("", vec![-1.0, 0.0]))?)?,
    ];
    for result in results {
        assert_eq!(result.unwrap().ratios, [-1.0, 0.0]);
    }

    let marked = Complex::new(loose.clone()).and(MarkedItem::part("abc"));
    assert_eq!(typed::is_marked(&model, &marked)?, Some(Logical::True));
    assert_eq!(typed::is_marked(&model, &loose)?, Some(Logical::False));
    Ok(())
}

#[test]
fn built_entities_are_structs_at_any_depth() -> Result<(), Error> {
    let (model, x, _) = along_x();
    let vector = typed::backwards(&model, x, 2.0)?.unwrap();
    assert_eq!((vector.id(), vector.magnitude), (None, Distance(2.0)));
    assert_eq!(ratios_of(&vector), [-1.0, 0.0]);

    let Derivable::Given(built) = vector.orientation else { panic!("{vector:?}") };
    let error = model.get(built).unwrap_err().to_string();
    assert!(error.contains("follow the reference with `Evaluated::get`"), "{error}");
    assert!(typed::up(&model)?.unwrap().get(built).is_err(), "it belongs to another result");
    Ok(())
}

#[test]
fn a_built_subtype_derives_the_fields_of_its_supertype() -> Result<(), Error> {
    let (model, _, stored) = along_x();
    let reversed = typed::reverse(&model, stored)?.unwrap();
    assert_eq!(ratios_of(&reversed), [-1.0, 0.0]);
    let original = reversed.read_as::<ReversedVector>()?.original;
    assert_eq!((original, reversed.get(original)?.id()), (stored, Some(Id(2))));

    assert_eq!(ratios_of(&typed::reverse(&model, &reversed)?.unwrap()), [1.0, 0.0]);
    let error = reversed.read_as::<Direction>().unwrap_err();
    assert_eq!(error.to_string(), "expected a direction, found a computed reversed_vector");
    Ok(())
}

#[test]
fn a_built_entity_stays_itself_when_it_is_passed_on() -> Result<(), Error> {
    let (model, x, _) = along_x();
    let [one, other] = [x; 2].map(|x| typed::opposite(&model, x).unwrap().unwrap());
    assert_eq!(typed::is_same(&model, &one, &one)?, Some(true));
    assert_eq!(typed::is_same(&model, &one, &other)?, Some(false));
    assert_eq!(typed::count_of(&model, [&one, &other, &one])?, Some(2));
    Ok(())
}

#[test]
fn an_aggregate_holds_stored_built_and_missing_members() -> Result<(), Error> {
    let (model, x, _) = along_x();
    let ways = typed::both_ways(&model, x)?.unwrap();
    let [Some(stored), Some(built), None] = &ways[..] else { panic!("{ways:?}") };
    assert_eq!((stored.id(), built.id()), (Some(Id(1)), None));
    assert_eq!((&stored.ratios[..], &built.ratios[..]), (&[1.0, 0.0][..], &[-1.0, 0.0][..]));
    Ok(())
}

#[test]
fn a_result_that_is_not_of_its_type_is_an_error() {
    let error = typed::twice(&vectors::new_model(), Unset).unwrap_err();
    assert_eq!(error.to_string(), "expected a reference in the function's result, found $");
}

#[test]
fn a_select_holds_a_value_an_instance_or_a_built_entity() -> Result<(), Error> {
    let (model, x, vector) = along_x();
    let extent = Pointer::from(Extent(3.0));
    assert_eq!(*typed::flip(&model, extent.clone())?.unwrap(), extent);
    assert_eq!(*typed::flip(&model, vector)?.unwrap(), Pointer::Vector(vector));

    let flipped = typed::flip(&model, x)?.unwrap();
    let Pointer::Direction(built) = *flipped else { panic!("{flipped:?}") };
    assert_eq!((flipped.id(), &flipped.get(built)?.ratios[..]), (None, &[-1.0, 0.0][..]));
    assert_eq!(typed::flip(&model, &flipped)?.unwrap().read_as::<Direction>()?.ratios, [1.0, 0.0]);

    let legend = typed::legend_of(&model, x)?.unwrap();
    let Some(Pointer::Direction(main)) = legend.main else { panic!("{legend:?}") };
    assert_eq!(legend.get(main)?.ratios, [-1.0, 0.0]);
    Ok(())
}

#[test]
fn only_generic_is_dynamic() -> Result<(), Error> {
    let (model, x, _) = along_x();
    let built =
        Parameter::Built(vec!["item".into()], vec![("name".into(), Parameter::String("a".into()))]);
    let values = [
        Parameter::typed("EXTENT", Parameter::Real(2.0)),
        Parameter::Enumeration("LEFT".into()),
        Parameter::Reference(x.id()),
        built,
    ];
    for value in values {
        assert_eq!(typed::first(&model, [&value])?, Some(value));
    }
    Ok(())
}

#[test]
fn an_unfit_argument_is_an_error() {
    let (model, x, vector) = along_x();
    let message =
        |result: Result<Option<Evaluated<Direction>>, Error>| result.unwrap_err().to_string();
    let wrong = Ref::<Direction>::new(vector.id());
    assert_eq!(message(typed::opposite(&model, wrong)), "#2 is a vector, not a direction");
    let missing = Ref::<Direction>::new(Id(9));
    assert_eq!(message(typed::opposite(&model, missing)), "there is no instance #9");
    let nan = Direction::new("", vec![f64::NAN, 0.0]);
    assert!(message(typed::opposite(&model, &nan)).starts_with("expected a finite number"));
    let twin = model.clone();
    let foreign = twin.get(x).unwrap();
    assert_eq!(message(typed::opposite(&model, &foreign)), "an argument is from another model");

    let error = typed::last_of(&model, [[1.5]]).unwrap_err();
    assert_eq!(error.to_string(), "expected an array of 2 values, found a list of 1 value");
    let error = typed::primes(&shop::new_model()).unwrap_err();
    assert!(matches!(error, Error::Access(AccessError::OtherSchema { .. })), "{error}");
}

#[test]
fn a_call_keeps_to_the_limits_of_a_rule() {
    let error = typed::endless(&vectors::new_model(), 0).unwrap_err();
    assert!(matches!(error, Error::NotEvaluated(NotEvaluated::Depth)), "{error}");
}
