def export_quotes(session, client, target):
    quotes = session.query(Quote).filter(Quote.customer == client).all()
    name = os.path.join(target, f"quotes-{client.id}.csv")
    with open(name, "w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["number", "date", "total"])
        for quote in sorted(quotes, key=by_date):
            if quote.expired():
                continue
            amount = sum(item.price * item.count for item in quote.lines)
            table.writerow([quote.number, quote.date.isoformat(), round(amount, 2)])
    log.info("wrote %d rows to %s", len(quotes), name)
    return name
