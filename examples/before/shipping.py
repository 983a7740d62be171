def delivery_days(country):
    return 2 if country == "DE" else 5
