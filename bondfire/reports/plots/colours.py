"""The colours of plots, for Matplotlib and for the workbench."""

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072B2", "#009E73", "#E69F00", "#D55E00", "#CC79A7", "#56B4E9", "#000000", "#8C6D31")
INK, MUTED, GRID, ALERT = "#1c2430", "#5b6573", "#dfe3e8", "#b3261e"

# Heat, as the colour of the band that starts at each temperature. The bands are narrow where a mortar loses
# its strength. The colours are equal steps apart in Oklab and darken throughout, so they also print in grey.
HEAT_FROM_C = (0, 50, 100, 150, 200, 250, 300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200)
HEAT_COLOURS = (
    "#f8f4e3", "#f6e7b8", "#f4d78e", "#f6c267", "#f6ab48", "#f49431", "#ed7c25", "#e2662a",
    "#d55131", "#c43f38", "#af313d", "#9a243f", "#821d3f", "#6a1b3e", "#521839", "#3c1430",
)  # fmt: skip
ISOTHERM = "#0b4fa8"  # θ_max, in a hue that the scale lacks
