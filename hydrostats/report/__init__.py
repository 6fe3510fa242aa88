"""Results as files: report, workbook, saved analysis, CSV and exercise packs."""
