"""The colours of plots, for Matplotlib and for the workbench."""

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072B2", "#009E73", "#E69F00", "#D55E00", "#CC79A7", "#56B4E9", "#000000", "#8C6D31")
INK, MUTED, GRID, ALERT = "#1c2430", "#5b6573", "#dfe3e8", "#b3261e"
