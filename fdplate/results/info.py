"""What `fdplate info --json` holds. Each `reason` says why a part cannot run, or is None."""

from typing import NotRequired, TypedDict


class CpuInfo(TypedDict):
    """`kernel` is the one in use, of the `kernels` that can run here."""

    available: bool
    cores: int
    kernel: str
    kernels: list[str]
    reason: str | None


class GpuInfo(TypedDict):
    """`device` is there if a GPU is available."""

    available: bool
    device: NotRequired[str]
    reason: str | None


class ClusterInfo(TypedDict):
    """`dask` is its version, if it is installed."""

    available: bool
    dask: NotRequired[str]
    reason: str | None


class InfoResult(TypedDict):
    """The versions of fdplate and of its file format, and what can run here."""

    version: str
    format_version: int
    cpu: CpuInfo
    gpu: GpuInfo
    cluster: ClusterInfo
