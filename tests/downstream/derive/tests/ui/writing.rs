use my_schemas::kitchen::{Apple, Dish, ServedDish, Tool};
use step_runtime::{Model, Ref, list};

fn wrong_entities(model: &Model, apple: Ref<Apple>, tool: Ref<Tool>, dish: Ref<Dish>) {
    let _ = Dish::new(tool, list![], list![]);
    let _ = Dish::new(apple, list![], [dish]);
    let _ = Dish::new(apple, list![], list![]).with_side(tool);
    let _ = ServedDish::part([tool], "", step_runtime::Unset);
    let _ = model.used_in(tool, Dish::MAIN);
}

fn main() {}
