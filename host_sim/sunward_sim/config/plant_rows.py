"""Settings of the simulated hardware. They stay on the host."""

ROWS = (
    # The board: pico, pico-w, esp32-devkit, or the path of your own board file.
    ("board.name", "text", "", "pico", 500),
    # The motors' supply voltage.
    ("plant.supply_v", "float", "V", 25.0, (5, 60)),
    # A motor's rated voltage, at which it draws that current.
    ("plant.motor_v", "float", "V", 24.0, (5, 60)),
    # A motor's running current.
    ("plant.motor_a", "float", "A", 1.5, (0.05, 50)),
    # What the controller draws, day and night.
    ("plant.controller_w", "float", "W", 0.5, (0, 100)),
    # Seed of the synthetic gusts and the sensor noise.
    ("plant.seed", "int", "", 1, (0, 1000000)),
)
