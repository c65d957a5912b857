"""Limits of containers and jobs, laid out as the kernel's two versions of control groups show them."""

import pytest

from thermal import machine

LAYOUTS = {
    "0::/job/step\n": {
        "job/step/memory.max": "max\n",
        "job/memory.max": "500000000\n",
        "other/memory.max": "1\n",
        "job/step/cpu.max": "max 100000\n",
        "job/cpu.max": "50000 100000\n",
    },
    "4:memory:/job\n2:cpu,cpuacct:/job\n1:name=systemd:/other\n": {
        "memory/job/memory.limit_in_bytes": "500000000\n",
        "memory/other/memory.limit_in_bytes": "1\n",
        "cpu,cpuacct/cpu.cfs_quota_us": "-1\n",
        "cpu,cpuacct/cpu.cfs_period_us": "100000\n",
        "cpu,cpuacct/job/cpu.cfs_quota_us": "100000\n",
        "cpu,cpuacct/job/cpu.cfs_period_us": "100000\n",
    },
    # A container that sees the host's name for its group, which is mounted as the root.
    "0::/docker/abc\n": {"memory.max": "500000000\n", "cpu.max": "100000 100000\n"},
}


@pytest.fixture(autouse=True)
def own_groups(tmp_path, monkeypatch):
    monkeypatch.delenv("BONDFIRE_MEMORY_GB", raising=False)
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path)
    monkeypatch.setattr(machine, "_OWN_CGROUPS", tmp_path / "own")


@pytest.mark.parametrize("own", LAYOUTS, ids=["version 2", "version 1", "container"])
def test_the_least_limit_above_the_process_holds(own, tmp_path):
    for name, text in {"own": own, **LAYOUTS[own]}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert (machine.machine_gb(), machine.usable_cores()) == (0.5, 1)


def test_without_control_groups_the_machine_is_the_limit():
    assert 0.5 < machine.machine_gb() < 1e5 and machine.usable_cores() >= 1
