use my_schemas::shop;
use step_runtime::Ref;

fn change_buyer(order: &mut shop::Order, account: Ref<shop::Account>) {
    order.buyer = account;
}

fn main() {}
