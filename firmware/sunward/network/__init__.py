"""The tracker's links to its site. Nothing here is loaded unless the settings turn it on."""
