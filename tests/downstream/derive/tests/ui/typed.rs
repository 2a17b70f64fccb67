use my_schemas::shop::{self, Customer, Order, rules::OrderRules};
use my_schemas::shop_with_house_rules as plain;
use my_schemas::vectors::{self, Direction, Vector};
use step_runtime::{Instance, Model, Ref};

fn rule_of_another_entity(customer: Instance<Customer>) {
    let _ = customer.rules().some();
    let _ = OrderRules::of(&customer).some();
}

fn rule_of_a_subtype(item: Instance<vectors::Item>) {
    let _ = item.rules().direction().wr1();
}

fn rule_of_another_schema(direction: Instance<Direction>) {
    let _ = OrderRules::of(&direction);
}

fn without_the_full_api(order: Instance<plain::Order>) {
    let _ = order.rules();
}

fn arguments_of_other_types(model: &Model, order: Ref<Order>, vector: Ref<Vector>) {
    let _ = shop::typed::referrers(model, order);
    let _ = vectors::typed::opposite(model, vector);
    let _ = vectors::typed::backwards(model, "x", 1);
}

fn main() {}
