"""One way to draw a day, for the dashboard and for exported maps: data, colours, Leaflet and a script."""
