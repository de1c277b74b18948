import pytest


def test_java_and_jsh_files_run_with_the_toolkit(muskox, tmp_path):
    (tmp_path / "Grüße.java").write_text("import static dev.muskox.Muskox.*;\nvoid main() { IO.println(naive()); }")
    (tmp_path / "b c.jsh").write_text("// chained\nvar model = ridge()\n    .penalty(2);\nIO.println(model)\n/exit\n")
    assert muskox("run", "Grüße.java", "b c.jsh", env={"LC_ALL": "C"}).stdout == "naive\nridge, penalty 2.0\n"


@pytest.mark.parametrize(
    ("name", "source", "status", "message"),
    [
        ("a.jsh", 'var a = 1;\nmarket("absent.csv");\nIO.println("on");', 2, "line 2: absent.csv does not exist"),
        ("a.jsh", 'int a = "text";\nIO.println("on");', 1, "incompatible types"),
        ("a.jsh", "void f() { g(); }\nf();", 1, "not defined"),
        ("a.jsh", "if (true) {", 1, "middle of a statement"),
        ("A.java", 'void main() { throw new Error("stop"); }', 1, "stop"),
        ("a.ipynb", "not JSON", 2, "is not a notebook"),
    ],
)
def test_any_error_stops_the_run(muskox, tmp_path, name, source, status, message):
    (tmp_path / name).write_text(source)
    done = muskox("run", name, status=status)
    assert message in done.stderr
    assert done.stdout == ""


def test_the_shell_has_the_toolkit_imported(muskox, sample):
    done = muskox("shell", stdin=f'market("{sample}")\n/exit\n')
    assert "Time table: 35,040 rows" in done.stdout
    assert "flow_fr_mw" in done.stdout
