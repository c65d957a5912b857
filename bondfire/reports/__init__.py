"""Plots, pages, PDFs and workbooks, made from results."""
