use my_schemas::shop;
use step_runtime::Ref;

// What code from a later generator starts with.
const _: () = step_runtime::schema::require_version(u32::MAX);

fn change_buyer(order: &mut shop::Order, account: Ref<shop::Account>) {
    order.buyer = account;
}

fn main() {}
