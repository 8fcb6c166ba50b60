"""`sunward virtual` as an integrator meets it: through pysunspec2, pymodbus and Mosquitto."""

import json
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest
import serial
from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from sunspec2.modbus.client import SunSpecModbusClientDeviceRTU, SunSpecModbusClientDeviceTCP

from sunward_tools.device.client import Console
from tests.firmware.network.master import frame
from tests.firmware.network.mosquitto import PATIENCE_S, needed, running, wait_for


@contextmanager
def virtual(folder, settings):
    command = [sys.executable, "-m", "sunward_tools", "virtual", "clear", "--json", "--speed=100"]
    command += [f"--set={name}={value}" for name, value in settings.items()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=folder) as process:
        try:
            yield json.loads(process.stdout.readline())
        finally:
            process.kill()


@pytest.fixture(scope="module")
def ports(tmp_path_factory):
    settings = {"modbus.enabled": True, "modbus.control": True}
    with virtual(tmp_path_factory.mktemp("virtual"), settings) as ports:
        yield ports


def test_pysunspec2_discovers_reads_and_moves_it(ports):
    with closing(SunSpecModbusClientDeviceRTU(1, ports["modbus"], timeout=PATIENCE_S)) as device:
        device.scan()
        common, model = device.common[0], device.tracker_controller[0]
        assert (common.Mn.value, common.DA.value, common.Opt.value) == ("Sunward", 1, "tip-tilt")
        assert not common.error_info and not model.error_info
        assert (model.Typ.value, model.N.value, len(model.tracker)) == (5, 1, 1)
        assert (model.DtLoc.value, model.Day.value) == ("20270621", 172)
        tracker = model.tracker[0]
        assert tracker.Ctl.value == 0 and 50 < tracker.ElPos.cvalue < 80

        def reached(elevation, azimuth):
            model.read()
            found = (tracker.ElPos.cvalue, tracker.AzPos.cvalue)
            return found == pytest.approx((elevation, azimuth), abs=0.3)

        tracker.ElCtl.cvalue, tracker.AzCtl.cvalue, tracker.Ctl.value = 55, 200, 1
        model.write()
        wait_for(lambda: reached(55, 200))
        with Console(ports["console"], PATIENCE_S) as console:
            status = console.status()
        assert (status["state"], status["tilt"]) == ("manual", pytest.approx(35, abs=0.5))
        model.GlblElCtl.cvalue = 60.5
        model.write()
        wait_for(lambda: reached(60.5, 200))
        model.GlblCtl.value = 0
        model.write()
        wait_for(lambda: not reached(60.5, 200))
        assert tracker.Ctl.value == 0


def test_pymodbus_gets_the_specified_exceptions(ports):
    with ModbusSerialClient(ports["modbus"], baudrate=9600, timeout=PATIENCE_S) as client:
        assert client.read_holding_registers(40000, count=2).registers == [0x5375, 0x6E53]
        assert client.read_input_registers(40120, count=2).registers == [0xFFFF, 0]
        for code, reply in (
            (1, client.read_coils(0)),
            (1, client.write_coil(0, True)),
            (1, client.report_device_id()),
            (2, client.read_holding_registers(0)),
            (2, client.read_holding_registers(40121, count=2)),
            (2, client.read_holding_registers(65535)),
            (2, client.write_register(40000, 1)),
            (2, client.write_registers(1002, [0, 0])),
            (3, client.write_register(1000, 9)),
            (3, client.write_registers(40118, [3])),
        ):
            assert reply.isError() and reply.exception_code == code


@pytest.mark.parametrize(
    ("function", "data"),
    [(3, "9c400000"), (3, "9c40007e"), (3, "0000007e"), (16, "03e8000000"), (16, "03e80001040000")],
)
def test_a_wrong_count_is_exception_3(ports, function, data):
    """pymodbus refuses to send these."""
    with serial.Serial(ports["modbus"], timeout=PATIENCE_S) as port:
        port.write(frame(1, function, bytes.fromhex(data)))
        assert port.read(5) == frame(1, function | 0x80, b"\3")


@pytest.mark.long
def test_pymodbus_and_pysunspec2_reach_it_over_tcp(tmp_path):
    settings = {"board.name": "pico-w", "wifi.enabled": True, "ntp.server": "127.0.0.1"}
    settings |= {"modbus_tcp.enabled": True, "modbus_tcp.control": True}
    with virtual(tmp_path, settings) as ports:
        host, port = ports["modbus_tcp"].split(":")
        assert host == "127.0.0.1"
        device = SunSpecModbusClientDeviceTCP(1, host, int(port), timeout=PATIENCE_S)
        with ModbusTcpClient(host, port=int(port), timeout=PATIENCE_S) as client, closing(device):
            assert client.read_holding_registers(1003).registers == [0]
            assert not client.write_registers(40114, [0, 5500, 0, 20000]).isError()
            assert not client.write_register(1000, 3).isError()
            device.scan()
            model = device.tracker_controller[0]
            tracker = model.tracker[0]
            assert (tracker.Ctl.value, tracker.Alm.value) == (1, 0b1001)
            for point in (tracker.ElCtl, tracker.AzCtl, tracker.Ctl):
                point.dirty = True
            model.write()
            assert client.read_input_registers(1003).registers == [9]
            assert client.read_coils(0).exception_code == 1


@needed
def test_it_reports_to_a_real_broker_in_the_weathers_time(tmp_path):
    with running(tmp_path) as broker:
        settings = broker.settings() | {"mqtt.host": "localhost", "ntp.server": "127.0.0.1"}
        settings["board.name"] = "pico-w"
        with virtual(tmp_path, settings) as ports:
            assert list(ports) == ["console"]
            broker.online()
            assert broker.order("stow cleaning") == "ok"
            wait_for(lambda: broker.state()["tilt"] == pytest.approx(45, abs=1))
            assert broker.state()["time"].startswith("2027-06-2")
            with Console(ports["console"], PATIENCE_S) as console:
                assert console.ask("set wifi.password hunter22").lines == [
                    "wifi.password = (hidden)"
                ]
        wait_for(lambda: broker.heard["sunward/t/availability"] == "offline")
