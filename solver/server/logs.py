"""The server's log, which has only what goes wrong, and never a token."""

import logging
import re

_LIKE_A_TOKEN = re.compile("[a-z2-7]{32}", re.IGNORECASE)


class _WithoutTokens(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _LIKE_A_TOKEN.sub("(token)", super().format(record))


def log_without_tokens() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_WithoutTokens("%(asctime)s Drivers' server: %(message)s"))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    logging.getLogger("uvicorn").setLevel(logging.ERROR)  # anybody could fill the log with its warnings
