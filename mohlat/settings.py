"""Settings, from environment variables that begin with MOHLAT_."""

from pathlib import Path

from pydantic import PositiveInt, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from language import BadInput, Label
from secretariat import Store


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="MOHLAT_", env_ignore_empty=True)

    home: Path = Path("~/.mohlat")
    database_url: str | None = None
    upload_limit_mb: PositiveInt = 200

    def store(self) -> Store:
        home = self.home.expanduser().resolve()
        return Store(home, self.database_url, upload_limit_mb=self.upload_limit_mb)


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        faults = [f"MOHLAT_{str(e['loc'][0]).upper()}: {e['msg']}" for e in error.errors()]
        raise BadInput("bad_setting", Label.as_typed("; ".join(faults))) from None
