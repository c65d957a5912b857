"""Technical drawings, laid out once for the reports and for the workbench. Nothing here needs Matplotlib."""
