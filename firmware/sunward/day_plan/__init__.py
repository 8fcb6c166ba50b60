"""Planning a day ahead, for drives that are too slow simply to chase the sun.

day        when the day begins, and what each axis must do by then
steering   keeps a vertical axis on its route, whatever the strategy asks
route      the bearing of a vertical axis at each moment of the day
search     finds the best route; it is loaded once a day
dome       the sun as a vertical axis sees it, and the best tilt from any bearing
"""
