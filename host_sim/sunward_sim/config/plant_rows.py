"""Settings of the simulated hardware, and the paths of files. They stay on the host."""

ROWS = (
    # The board: pico, pico-w, pico-2, pico-2-w, esp32-devkit, esp32-s3, esp32-s3-psram, or a file.
    ("board.name", "text", "", "pico", 500),
    # Your own strategy, a Python file. A relative path starts at this file's folder.
    ("strategy.file", "text", "", "", 500),
    # The supply with a full battery, at which the motors have their rated speed.
    ("plant.supply_v", "float", "V", 25.0, (5, 60)),
    # The share by which charging raises that in sunshine. Default: 0.09 with a timed axis, where it
    # matters most, and otherwise 0.
    ("plant.battery_swing", "float", "", None, (0, 0.3)),
    # A motor's rated voltage.
    ("plant.motor_v", "float", "V", 24.0, (5, 60)),
    # Its running current.
    ("plant.motor_a", "float", "A", 1.5, (0.05, 50)),
    # The motors' speed, over what the firmware is told.
    ("plant.speed", "float", "", 1.0, (0.3, 2)),
    # Each motor differs from that by a share that the seed draws, of up to this.
    # Default: 0.2 while plant.speed is 1, or 0.02 where both strokes were timed; otherwise 0.
    ("plant.speed_spread", "float", "", None, (0, 0.5)),
    # The wind whose load alone would stall a motor, at the worst tilt.
    ("plant.stall_wind_m_s", "float", "m/s", 55.0, (10, 1000)),
    # The resistance of the battery and its wires. The board resets at 40% of the full supply.
    ("plant.supply_ohm", "float", "ohm", 0.1, (0, 10)),
    # The wind that the anemometer's cups need to turn at all.
    ("plant.cups_start_m_s", "float", "m/s", 1.1, (0, 5)),
    # What the controller draws, day and night.
    ("plant.controller_w", "float", "W", 0.5, (0, 100)),
    # Stray pulses on a one-channel encoder, as a share of the true ones.
    ("plant.encoder_noise", "float", "", 0.001, (0, 0.2)),
    # What the light sensors read, over what is true.
    ("plant.light_gain", "float", "", 1.0, (0.1, 2)),
    # How much further clockwise the frame is turned than the firmware is told.
    ("plant.turn_error_deg", "float", "deg", 0.0, (-30, 30)),
    # How much further north it leans.
    ("plant.lean_north_error_deg", "float", "deg", 0.0, (-10, 10)),
    # How much further east it leans.
    ("plant.lean_east_error_deg", "float", "deg", 0.0, (-10, 10)),
    # How much greater axis 1's true angle is than the firmware is told.
    ("plant.axis1_zero_error_deg", "float", "deg", 0.0, (-10, 10)),
    # The same for axis 2.
    ("plant.axis2_zero_error_deg", "float", "deg", 0.0, (-10, 10)),
    # How much more the head's right and upper cells read than their opposites.
    ("plant.photo_mismatch", "float", "", 0.01, (-0.3, 0.3)),
    # Seed of the synthetic gusts, the sensor noise and the motors' speeds.
    ("plant.seed", "int", "", 1, (0, 1000000)),
)
