"""Tables and charts of results, for the page and for report.html."""
