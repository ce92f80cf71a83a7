"""Home Assistant's core and its MQTT integration, without the web server that `hass` would start.

It prints a line for each change of an entity and for each warning. It reads service calls from stdin, a
line each: `DOMAIN SERVICE JSON`. Its arguments are a folder of its own and the broker's port on loopback.
"""

import asyncio
import json
import logging
import pathlib
import sys

from homeassistant import bootstrap, config_entries, core, loader

PLATFORMS = ["binary_sensor", "number", "select", "sensor", "switch", "text"]
SHOWN = ["unit_of_measurement", "device_class", "min", "max"]


def show(event):
    entity, state = event.data["entity_id"], event.data["new_state"]
    if state is None:
        print(entity, "removed", flush=True)
    else:
        attributes = [state.attributes[key] for key in SHOWN if key in state.attributes]
        print(entity, "is", state.state, *attributes, flush=True)


async def start(folder, port):
    pathlib.Path(folder).mkdir(exist_ok=True)
    pathlib.Path(folder, "configuration.yaml").write_text("")
    hass = core.HomeAssistant(folder)
    hass.config.skip_pip = True
    loader.async_setup(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, {})
    await bootstrap.async_load_base_functionality(hass)
    hass.config.components.update(["http", "file_upload"])

    from homeassistant.components import mqtt

    mqtt.PLATFORMS[:] = [platform for platform in mqtt.PLATFORMS if platform in PLATFORMS]
    hass.bus.async_listen("state_changed", core.callback(show))
    await hass.async_start()
    data = {"broker": "127.0.0.1", "port": port}
    entry = config_entries.ConfigEntry(
        version=1, minor_version=1, domain="mqtt", title="broker", data=data, source="user"
    )
    await hass.config_entries.async_add(entry)
    return hass


async def main():
    logging.basicConfig(stream=sys.stdout, level=logging.WARNING, format="complaint: %(name)s: %(message)s")
    hass = await start(sys.argv[1], int(sys.argv[2]))
    print("started", flush=True)
    while line := await asyncio.to_thread(sys.stdin.readline):
        domain, service, data = line.split(" ", 2)
        await hass.services.async_call(domain, service, json.loads(data), blocking=True)
    await hass.async_stop()


asyncio.run(main())
