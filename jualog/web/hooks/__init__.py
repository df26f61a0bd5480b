"""The addresses that gateways call: one module for each provider."""

from jualog.settings import Settings

_HOOKS = {
    "/hooks/kannel/SECRET": ("HOOK_SECRET",),
    "/hooks/africastalking/SECRET/sms": ("HOOK_SECRET",),
    "/hooks/africastalking/SECRET/ussd": ("HOOK_SECRET",),
    "/hooks/twilio": ("TWILIO_AUTH_TOKEN", "PUBLIC_URL"),
}


def describe_hooks(settings: Settings) -> list[str]:
    lines = []
    for path, guards in _HOOKS.items():
        missing = " and ".join(f"JUALOG_{name}" for name in guards if not settings.get(name))
        lines.append(f"{path} is closed: set {missing}" if missing else f"{path} is open")
    return lines
