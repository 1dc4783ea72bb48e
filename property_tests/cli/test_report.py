"""The HTML report, as headless Chromium sees it."""

import hashlib
import html
import json
import os
import re
import shutil
import subprocess

import pytest

BUDGET = ("--epsilon", "1", "--delta", "1e-4")
MARKUP = "</svg><img src=x onerror='alert(1)'><script>alert(2)</script>&amp;\""

# The report allows no script, so a page around it does the looking.
INSPECTOR = """<!DOCTYPE html><body><pre></pre><script>
function inspect(frame) {
  const page = frame.contentDocument, all = (query) => [...page.querySelectorAll(query)];
  const box = (element) => element.getBoundingClientRect().toJSON();
  const spills = (text) => {
    const inner = box(text), outer = box(text.closest("svg"));
    return inner.left < outer.left - 1 || inner.right > outer.right + 1;
  };
  return {
    verdict: page.querySelector("h1").textContent,
    text: page.body.innerText,
    record: Object.fromEntries(
      all("footer dt").map((name) => [name.textContent, name.nextSibling.textContent])),
    tags: [...new Set(all("*").map((element) => element.localName))],
    links: all("[src], [href], [onerror]").length,
    requests: frame.contentWindow.performance.getEntriesByType("resource").length,
    overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
    spilt: all("svg text").filter(spills).map((text) => text.textContent),
    bars: all("rect.pale").length,
    bands: all("rect.event").map(box),
    solid: all("rect.first:not(.pale)").map(box),
    law: all("path.second.line").map(box),
    claims: all("circle.claim").map((dot) => all("path.area")[0].isPointInFill(
      new DOMPoint(dot.cx.baseVal.value - 0.2, dot.cy.baseVal.value))),
  };
}
onload = () => document.querySelector("pre").textContent = JSON.stringify(Object.fromEntries(
  [...document.querySelectorAll("iframe")].map((frame) => [frame.id, inspect(frame)])));
</script>"""


def look_at(folder, frames):
    """Loads each (name, page, width) in one browser, and returns what it made of them."""
    chromium = shutil.which("chromium")
    if not chromium and "CI" not in os.environ:
        pytest.skip("needs chromium")
    inspector = folder / "inspector.html"
    inspector.write_text(
        INSPECTOR + "".join(f"<iframe id={n} src={p} width={w}></iframe>" for n, p, w in frames)
    )
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--allow-file-access-from-files"]
    flags += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command = [chromium or "chromium", *flags, f"--user-data-dir={folder}/profile", "--dump-dom"]
    done = subprocess.run(
        [*command, inspector.as_uri()], capture_output=True, text=True, timeout=300, check=True
    )
    return json.loads(html.unescape(re.search("<pre>(.*?)</pre>", done.stdout)[1]))


@pytest.fixture(scope="module")
def pages(sidehush, tff, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    hostile = folder / "it's <b>.jsonl"
    rows = [(MARKUP, MARKUP), ("b", "\x1b[2J" + "W" * 300)]
    hostile.write_text(
        "\n".join(json.dumps({"input": name, MARKUP: seen, "count": 900}) for name, seen in rows)
    )
    (folder / "tiny.csv").write_text("input,n\na,1\nb,1\n")
    law = ("--law", "clamped", *BUDGET, "--sensitivity", 1)
    runs = {
        "swap": (1, "audit", tff / "lengths_partition_swap.csv", *BUDGET),
        "padded": (0, "audit", tff / "lengths_paper_padded.csv", *BUDGET),
        "hostile": (1, "audit", hostile, *BUDGET),
        "tiny": (0, "audit", folder / "tiny.csv", "--epsilon", "1e20", "--delta", "1e-300"),
        "conform": (1, "conform", tff / "positive_laplace_int_sens1.csv", *law),
    }
    printed = {
        name: sidehush(*words, "--report", folder / f"{name}.html", status=status).out
        for name, (status, *words) in runs.items()
    }
    frames = [(name, f"{name}.html", 1200) for name in runs] + [("phone", "hostile.html", 360)]
    seen = look_at(folder, frames)
    return {name: {**page, "printed": printed.get(name)} for name, page in seen.items()}


@pytest.mark.spec("OUTPUT-PAGE")
def test_every_page_stands_alone_and_fits(pages):
    for page in pages.values():
        assert (page["links"], page["requests"]) == (0, 0)
        assert not page["overflows"]
        assert page["spilt"] == []
        assert page["printed"] is None or page["printed"].startswith(page["verdict"])


@pytest.mark.spec("OUTPUT-PAGE")
def test_the_event_is_marked_and_the_claim_is_ruled_out_only_by_a_violation(pages):
    swap = pages["swap"]
    assert swap["bars"] > len(swap["bands"]) > 0
    assert swap["solid"]
    for bar in swap["solid"]:
        assert any(band["left"] <= bar["left"] < band["right"] for band in swap["bands"])
    assert swap["claims"] == [True]
    assert pages["padded"]["claims"] == [False]
    assert "could have missed" in pages["padded"]["text"]


@pytest.mark.spec("OUTPUT-PAGE")
def test_conform_draws_the_law_over_the_data(pages):
    page = pages["conform"]
    assert page["bars"] > 5
    assert page["law"][0]["height"] > 100
    assert "clamped" in page["text"]


@pytest.mark.spec("OUTPUT-PAGE")
def test_the_page_says_how_to_repeat_the_run(sidehush, tff, pages):
    record = pages["swap"]["record"]
    log = (tff / "lengths_partition_swap.csv").read_bytes()
    assert record["SHA-256"] == hashlib.sha256(log).hexdigest()
    assert record["Version"] == sidehush("--version").out.strip()
    assert " --epsilon 1 --delta 1e-4 --report " in record["Command"]


@pytest.mark.spec("OUTPUT-TEXT-STAYS-TEXT")
def test_labels_stay_text(pages):
    page = pages["hostile"]
    assert MARKUP in page["text"]
    assert "it's <b>.jsonl" in page["record"]["Input"]
    assert set(page["tags"]) <= set(pages["swap"]["tags"]) - {"img", "script"}


@pytest.mark.spec("OUTPUT-TEXT-STAYS-TEXT")
def test_a_live_run_records_its_exact_words_and_the_digest_of_its_samples(sidehush, tmp_path):
    words = ["audit", *BUDGET, "--pair", "it's $HOME", "\\n\n'\x1b", "--samples", "1"]
    words += ["--save-log", "log.csv", "--report", "r.html", "--", "sh", "-c", "echo 1", ""]
    sidehush(*words, cwd=tmp_path)
    page = (tmp_path / "r.html").read_text()
    command = html.unescape(re.search("<dt>Command</dt><dd>(.*?)</dd>", page)[1])
    echo = "sidehush() { printf '%s\\0' \"$@\"; }; " + command
    assert subprocess.check_output(["bash", "-c", echo], text=True).split("\0")[:-1] == words
    assert hashlib.sha256((tmp_path / "log.csv").read_bytes()).hexdigest() in page


@pytest.mark.spec("OUTPUT-WHOLE-OR-NOTHING")
def test_a_report_never_costs_a_file(sidehush, tmp_path):
    log, report = tmp_path / "log.csv", tmp_path / "report.html"
    log.write_text("input,n\na,1\nb\n")
    report.write_text("the last report")
    sidehush("audit", log, *BUDGET, "--report", report, status=2)
    assert "overwrite the log" in sidehush("audit", log, *BUDGET, "--report", log, status=2).err
    nowhere = tmp_path / "absent/report.html"
    assert "cannot write" in sidehush("audit", log, *BUDGET, "--report", nowhere, status=2).err
    assert report.read_text() == "the last report"
    assert sorted(tmp_path.iterdir()) == [log, report]
