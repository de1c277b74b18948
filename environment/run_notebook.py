"""Execute a notebook on the Muskox kernel: run_notebook.py NOTEBOOK [COPY live|static]."""

import os
import re
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

BAD_INPUT = 2
FAILED = 1
COLOUR_CODES = re.compile(r"\x1b\[[\d;]*m")


def print_outputs(cell: nbformat.NotebookNode, **_: object) -> None:
    for output in cell.outputs:
        if output.output_type == "stream":
            print(output.text, end="", file=sys.stderr if output.name == "stderr" else sys.stdout)
        elif output.output_type == "error":
            print(COLOUR_CODES.sub("", "\n".join(output.traceback)), file=sys.stderr)
        elif (text := output.data.get("text/plain")) and "<progress" not in output.data.get("text/html", ""):
            print(text)


def without_home(text: str) -> str:
    """A notebook that is shared should not name its author's folders."""
    return re.sub(rf'(?<=")({re.escape(str(Path.home()))})(?=/)', "~", text)


def save(notebook: nbformat.NotebookNode, copy: Path, static: bool) -> None:
    """Write atomically, without the emptied lines that progress leaves behind."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if output.get("data") != {"text/plain": ""}]
            for output in cell.outputs:
                if static and {"image/png", "image/svg+xml"} & set(output.get("data", {})):
                    output.data.pop("text/html", None)
                elif static and "text/html" in output.get("data", {}):
                    output.data["text/html"] = re.sub(r"(?s)<script>.*?</script>", "", output.data["text/html"])
    copy.parent.mkdir(parents=True, exist_ok=True)
    draft = copy.with_name(f".muskox-{os.getpid()}.tmp")
    text = nbformat.writes(notebook) + "\n"
    draft.write_text(without_home(text) if static else text, encoding="utf-8")
    draft.replace(copy)


def run(path: Path, copy: Path | None, static: bool) -> int:
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (OSError, ValueError, AttributeError, nbformat.ValidationError) as problem:
        print(f"Error: {path} is not a notebook: {problem}", file=sys.stderr)
        return BAD_INPUT
    client = NotebookClient(
        notebook,
        kernel_name="muskox",
        record_timing=False,
        resources={"metadata": {"path": str(path.parent)}},
        on_cell_executed=print_outputs,
    )
    try:
        client.execute()
    except (CellExecutionError, DeadKernelError):
        print(f"Error: {path} stopped in code cell {client.code_cells_executed}.", file=sys.stderr)
        return FAILED
    finally:
        if copy:
            save(notebook, copy, static)
    return 0


if __name__ == "__main__":
    sys.exit(run(Path(sys.argv[1]), Path(sys.argv[2]) if len(sys.argv) > 2 else None, sys.argv[-1] == "static"))
