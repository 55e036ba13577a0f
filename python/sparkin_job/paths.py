"""What a path means in the scenario, where remote storage is a part of its folder. sparkin decides, as it does for frames."""

from .channel import Channel

channels: list[Channel] = []


def install(channel: Channel) -> None:
    channels[:] = [channel]


def ask(use: str, path: str) -> str:
    return str(channels[0].ask(kind="path", use=use, path=path)["path"]) if channels else path


def for_reading(path: str) -> str:
    return ask("forReading", path)
