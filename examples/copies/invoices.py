def export_invoices(db, customer, folder):
    """Write a customer's invoices as CSV, and return the file's path."""
    invoices = db.query(Invoice).filter(Invoice.customer == customer).all()
    path = os.path.join(folder, f"invoices-{customer.id}.csv")
    with open(path, "w", newline="") as out:
        writer = csv.writer(out)
        writer.writerow(["number", "date", "total"])
        for invoice in sorted(invoices, key=by_date):
            total = sum(line.price * line.count for line in invoice.lines)
            writer.writerow([invoice.number, invoice.date.isoformat(), round(total, 2)])
    log.info("wrote %d rows to %s", len(invoices), path)
    return path
