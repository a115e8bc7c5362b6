"""Build a wheel for each platform, with the command inside. Needs Go, and nothing but Python's own library.

python python/build_wheels.py                  every platform, into dist/
python python/build_wheels.py --platform host  this machine's
"""

import argparse
import base64
import hashlib
import os
import stat
import subprocess
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent

# The command is linked statically, so one Linux wheel serves glibc and musl. Go needs macOS 12.
TAGS = {
    "linux/amd64": ["manylinux2014_x86_64", "musllinux_1_1_x86_64"],
    "linux/arm64": ["manylinux2014_aarch64", "musllinux_1_1_aarch64"],
    "darwin/amd64": ["macosx_12_0_x86_64"],
    "darwin/arm64": ["macosx_12_0_arm64"],
    "windows/amd64": ["win_amd64"],
    "windows/arm64": ["win_arm64"],
}
EPOCH = (1980, 1, 1, 0, 0, 0)  # of zip files; a fixed date makes builds repeatable


def compile_command(platform: str, version: str) -> bytes:
    system, architecture = platform.split("/")
    environment = {**os.environ, "GOOS": system, "GOARCH": architecture, "CGO_ENABLED": "0"}
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "dikin")
        flags = ["-trimpath", "-buildvcs=false", f"-ldflags=-s -w -X main.version={version}"]
        subprocess.run(["go", "build", *flags, "-o", program, "./cmd/dikin"], cwd=ROOT, env=environment, check=True)
        return program.read_bytes()


def notices(platform: str) -> bytes:
    """Return the licences of Go and of each module that is linked into the command."""
    system, architecture = platform.split("/")
    environment = {**os.environ, "GOOS": system, "GOARCH": architecture, "CGO_ENABLED": "0"}

    def go(*arguments: str) -> str:
        return subprocess.check_output(["go", *arguments], cwd=ROOT, env=environment, text=True).strip()

    template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
    modules = sorted(set(go("list", "-deps", "-f", template, "./cmd/dikin").splitlines()) - {""})
    text = b""
    for module, folder in (line.split(" ", 1) for line in [f"Go {go('env', 'GOROOT')}", *modules]):
        text += f"\n===== {module} =====\n\n".encode()
        for file in sorted([*Path(folder).glob("*"), *Path(folder).glob("*/*")]):
            named = file.name.lower().startswith(("licen", "copying")) or file.parent.name.lower().endswith("licenses")
            text += file.read_bytes() if named and file.is_file() else b""
    return text


def metadata(project: dict[str, Any]) -> str:
    lines = [
        "Metadata-Version: 2.4",
        f"Name: {project['name']}",
        f"Version: {project['version']}",
        f"Summary: {project['description']}",
        f"License-Expression: {project['license']}",
        "License-File: LICENSE",
        "License-File: THIRD-PARTY-LICENSES",
        f"Requires-Python: {project['requires-python']}",
        "Description-Content-Type: text/markdown",
    ]
    for extra, requirements in project["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        lines += [f'Requires-Dist: {requirement}; extra == "{extra}"' for requirement in requirements]
    return "\n".join(lines) + "\n\n" + (ROOT / "docs/python.md").read_text(encoding="utf-8")


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build(project: dict[str, Any], platform: str, folder: Path) -> Path:
    stem = f"{project['name']}-{project['version']}"
    # An installer puts what is in .data/scripts on the PATH.
    command = f"{stem}.data/scripts/dikin" + (".exe" if platform.startswith("windows") else "")
    package = HERE / "src/dikin"
    files = {f"dikin/{path.name}": path.read_bytes() for path in [*sorted(package.glob("*.py")), package / "py.typed"]}
    files[command] = compile_command(platform, project["version"])
    files[f"{stem}.dist-info/licenses/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{stem}.dist-info/licenses/THIRD-PARTY-LICENSES"] = notices(platform)
    files[f"{stem}.dist-info/METADATA"] = metadata(project).encode()
    tags = "".join(f"Tag: py3-none-{tag}\n" for tag in TAGS[platform])
    files[f"{stem}.dist-info/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: dikin\nRoot-Is-Purelib: false\n{tags}".encode()
    record = f"{stem}.dist-info/RECORD"
    files[record] = ("".join(record_line(*file) for file in files.items()) + f"{record},,\n").encode()

    wheel = folder / f"{stem}-py3-none-{'.'.join(TAGS[platform])}.whl"
    draft = wheel.with_suffix(".part")
    with zipfile.ZipFile(draft, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name, EPOCH)
            entry.create_system = 3  # Unix, without which the permissions are not read
            entry.external_attr = (stat.S_IFREG | (0o755 if name == command else 0o644)) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return draft.replace(wheel)


def host() -> str:
    return "/".join(subprocess.check_output(["go", "env", "GOHOSTOS", "GOHOSTARCH"], text=True).split())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--platform", action="append", choices=["host", *TAGS], help="may be repeated (default: all)")
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="the folder for the wheels")
    arguments = parser.parse_args()
    project = tomllib.loads((HERE / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    arguments.output.mkdir(parents=True, exist_ok=True)
    for platform in arguments.platform or TAGS:
        print(build(project, host() if platform == "host" else platform, arguments.output))


if __name__ == "__main__":
    main()
