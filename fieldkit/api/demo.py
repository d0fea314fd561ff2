"""The sample campaign, evaluated with no store."""

from pathlib import Path

import fieldkit
from fieldkit.campaign import Assessment, Campaign
from fieldkit.core.problems import InputError
from fieldkit.readers import read_paths
from fieldkit.readers.result import ReadOptions


def sample_folder() -> Path:
    """Inside the package once it is installed, and beside it in the source."""
    package = Path(fieldkit.__file__).parent
    return package / "sample_data" if (package / "sample_data").is_dir() else package.parent / "sample_data"


def assess_sample() -> Assessment:
    read = read_paths([sample_folder()], ReadOptions())
    if read.problems:
        raise InputError(*read.problems)
    return Campaign(read.trials, read.designs).assess()
