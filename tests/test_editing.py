"""Writing code in a cell: mistakes, Tab and Shift-Tab, added jars, and loops that do not end."""

import threading
import time
import zipfile

import pytest
from kernels import error_text, plain, started, warnings


@pytest.fixture(scope="module")
def kernel(private_cache, tmp_path_factory):
    with started("muskox", tmp_path_factory.mktemp("kernel")) as kernel:
        kernel.run(
            'var m = market(sample().marketFile()); var data = features(m, "price", "load_actual_mw").lags("7d");'
        )
        yield kernel


def interrupted(kernel, code):
    threading.Timer(2, kernel.manager.interrupt_kernel).start()
    messages = kernel.run(code)
    assert "interrupted" in error_text(messages)
    return messages


@pytest.mark.parametrize(
    "loop",
    [
        "while (true) rounds[0]++;",
        "while (true) { try { rounds[0]++; spin(); } catch (Throwable ignored) {} }",
        "LongStream.range(0, Long.MAX_VALUE).parallel().forEach(i -> rounds[0]++);",
        'm.derive("never", r -> { while (true) rounds[0]++; })',
    ],
)
def test_an_interrupt_stops_the_users_own_loop(kernel, loop):
    kernel.run("long[] rounds = {0}; void spin() { while (true) rounds[0]++; }")
    assert warnings(interrupted(kernel, loop)) == ""
    count = kernel.result("rounds[0]")["text/plain"]
    time.sleep(0.3)
    assert kernel.result("rounds[0]")["text/plain"] == count != "0"


def test_a_library_that_cannot_be_stopped_is_named(kernel):
    kernel.run("var gate = new java.util.concurrent.Semaphore(0); boolean[] wentOn = {false};")
    messages = interrupted(kernel, "{ gate.acquireUninterruptibly(); for (int i = 0; i < 2; i++) wentOn[0] = i > 0; }")
    assert "Semaphore.acquireUninterruptibly is still running" in warnings(messages)
    assert kernel.result("gate.release(); Thread.sleep(500); wentOn[0]")["text/plain"] == "false"


def test_an_unknown_name_is_named_where_it_is_defined_and_where_it_is_used(kernel):
    defined = warnings(kernel.run("double half(double price) { return prise / 2; }"))
    assert "half uses the variable prise, which is not defined. Did you mean price?" in defined
    used = error_text(kernel.run("half(1)"))
    assert "prise" in used
    assert "jjava" not in used
    assert "class Lst" in warnings(kernel.run("class Own { int size() { return new Lst().size(); } }"))
    assert kernel.run("int first() { return second(); }\nint second() { return 2; }") == []


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        ('m.groupby("hour")', "TimeTable has no method groupby. Did you mean groupBy?"),
        ("m.descibe()", "Did you mean describe?"),
        ("m.columns", "Did you mean columns()?"),
        ("bosted()", "Did you mean boosted?"),
    ],
)
def test_a_misspelt_method_gets_a_suggestion(kernel, code, advice):
    assert advice in error_text(kernel.run(code))


def test_map_and_capital_m_warn(kernel):
    assert "row number" in warnings(kernel.run('m.series("price").map(p -> Math.min(p, 200));'))
    messages = kernel.run('features(m, "price").rolling("1M").names()')
    assert "Capital M is a month" in warnings(messages)
    assert "30d" in str([message["data"] for message in messages if "data" in message])


def test_arrays_show_their_values(kernel):
    assert "1.5, 2" in kernel.result("new double[][] {{1.5, 2}, {3, 4}}")["text/plain"]
    assert len(kernel.result('m.values("price")')["text/plain"]) < 2000


@pytest.mark.parametrize("code", ["backtest(", "backtest", 'var r = backtest(data, "2023'])
def test_shift_tab_shows_the_javadoc_with_its_example(kernel, code):
    text = plain(kernel.client.inspect(code, reply=True)["content"]["data"]["text/plain"])
    assert "Features data" in text
    assert 'backtest(data, "20' in text
    assert "{@" not in text


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ('m.select("load_a', "load_actual_mw"),
        ('m.where(r -> r.get("pri', "price_eur_mwh"),
        ('plot(m, "onshore', "gen_actual_wind_onshore_actual_aggregated_mw"),
        ('data.derive("x", r -> r.get("load_actual_mw_l', "load_actual_mw_lag_7d"),
    ],
)
def test_tab_completes_column_names_in_quotes(kernel, code, name):
    reply = kernel.client.complete(code, reply=True)["content"]
    assert name in reply["matches"]
    assert reply["cursor_start"] == code.rindex('"') + 1


def test_tab_still_completes_code(kernel):
    assert "describe(" in kernel.client.complete("m.desc", reply=True)["content"]["matches"]


def test_an_added_jar_that_loses_to_the_kernels_own_is_named(kernel, tmp_path):
    with zipfile.ZipFile(tmp_path / "tablesaw-core-0.1.jar", "w") as jar:
        jar.writestr("tech/tablesaw/api/Table.class", "")
    said = warnings(kernel.run(f"%classpath {tmp_path}/tablesaw-core-0.1.jar"))
    assert "its own version wins" in said
    assert "is used, not tablesaw-core-0.1" in said


@pytest.mark.parametrize(("word", "verb"), [("filter", "where("), ("group", "groupBy("), ("shap", "explain(")])
def test_help_finds_verbs_by_pandas_words(kernel, word, verb):
    assert verb in kernel.result(f'help("{word}")')["text/plain"]
