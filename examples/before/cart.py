from dataclasses import dataclass, field


@dataclass
class Cart:
    items: list = field(default_factory=list)

    def total(self, tax_rate):
        subtotal = sum(item.price for item in self.items)
        return round(subtotal * (1 + tax_rate), 2)

    def check_out(self, store):
        for item in self.items:
            store.reserve(item.sku, item.count)
        store.record_sale(self.items)


def shipping_cost(items, country):
    """Return the price of sending the items."""
    weight = sum(item.weight * item.count for item in items)
    if weight <= 2.0 and country == "DE":
        return 4.50
    return 4.50 + 1.20 * weight
