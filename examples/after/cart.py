from dataclasses import dataclass, field


@dataclass
class Cart:
    items: list = field(default_factory=list)

    def total(self, tax_rate):
        subtotal = sum(item.price * item.count for item in self.items)
        return round(subtotal * (1 + tax_rate), 2)

    def check_out(self, store):
        with store.transaction():
            for item in self.items:
                store.reserve(item.sku, item.count)
            store.record_sale(self.items)
