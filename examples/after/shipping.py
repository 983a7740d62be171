def delivery_days(country):
    return 2 if country == "DE" else 5


def shipping_cost(items, country):
    """Return the price of sending the items."""
    weight = sum(item.weight * item.count for item in items)
    if weight <= 5.0 and country == "DE":
        return 4.50
    return 4.50 + 1.20 * weight
