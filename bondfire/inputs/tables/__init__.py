"""The one reader of CSV files and workbooks, and the tables that it reads."""
