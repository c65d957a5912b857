"""Record what a checkout prints and writes, one file for each command line. Compare two runs with diff -r.

python tests/records.py CHECKOUT OUT [--only PATTERN] [--quick] [--also FOLDER]

Only public names are used, so any release can be recorded. A record is named GROUP.WORDS.HASH.txt.
"""

import argparse
import contextlib
import hashlib
import io
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
import zipfile
from pathlib import Path

M12 = "--diameter 12 --hef 110"
ROD = f"--product example {M12} --minutes 30"
LAP = "rebar lap --product cstb-at-hp --cover 60,100 --minutes 30,90"
LENGTH = "rebar length --product eta-22-0892 --diameter 12 --cover 60 --load 25 --minutes 30"
BEAM = "--beam-width 200 --beam-height 200 --wall-margin 150 --wall-thickness 400"
FIT = "fit examples/pullout_tests.csv"
COLUMNS = "temperature_c,conductivity_w_mk,specific_heat_j_kgk,density_kg_m3\n"
INPUTS = {
    "furnace.csv": "minutes,temperature_c\n0,20\n5,560\n15,750\n30,850\n60,950\n240,1150\n",
    "concrete.csv": COLUMNS + "20,1.8,900,2400\n1200,0.7,1100,2200\n",
    "steel.csv": COLUMNS + "20,50,450,7850\n1200,27,650,7850\n",
    "mortar.csv": COLUMNS + "20,0.8,1100,1700\n1200,0.5,1200,1600\n",
    "broken.toml": "name = [\n",
}
CASE = (  # TOML lines, of which a variant replaces or adds some
    'product="examples/datasheet.toml"; minutes=[0,30]; fastener.diameter_mm=12; fastener.hef_mm=110; '
    'fastener.grade="8.8"; member.concrete="C25/30"; member.thickness_mm=275; load.n_kn=1; load.vx_kn=0.5'
)
STUDY = 'product="example"; diameter_mm=12; hef_mm=110; minutes=30'
HEAT = """--steel stainless|--thickness 200|--exposed 40|--conductivity lower|--conductivity upper
--moisture 3|--density 2300|--density-falls|--steel-emissivity 0.4|--concrete-table concrete.csv
--steel-table steel.csv|--hole 14 --mortar-table mortar.csv|--fire hydrocarbon|--fire external
--fire astm-e119|--fire furnace.csv|--model axisymmetric|--accuracy fine|--no-cache|--hole 14"""
SEVERAL = "--conductivity lower --moisture 0 --density 2300 --density-falls --exposed 40 --fire furnace.csv"
THERMAL = 'thermal={conductivity="upper",moisture_percent=3,density_kg_m3=2300,fire="furnace.csv"}'
VARIANTS = """thermal.accuracy="fine"|fastener.hole_mm=14; fastener.exposed_mm=40|member.cracked=false
plate.lever_arm_mm=30; plate.restrained=true|member.edges_mm={x_max=90}|load.n_kn=40|factors.gamma_m_fi=1.1
readings.gamma_inst_in_fire=false|fastener.positions_mm=[[0,-60],[0,60]]; load.t_knm=0.1"""
BAD_HEAT = """--steel wood|--thickness 100|--thickness x|--exposed -1|--hole 5|--edge 2
--conductivity 1999|--moisture 4|--density 1000|--steel-emissivity 2|--concrete-table none.csv
--steel-table furnace.csv|--mortar-table mortar.csv|--fire bonfire|--fire steel.csv|--fire ''|--mesh none.msh
--model 2d|--accuracy rough|--edge 80 --model axisymmetric|--concrete-table concrete.csv --moisture 2
--moisture 9 --density 9 --accuracy x|--minutes 300|--minutes nan
--diameter 3|--hef 260|--hef 0.11|--alpha-sus 2|--segment 30|--temperature-range X|--product none
--product broken.toml|--product cstb-at-hp"""
BAD = {
    f"resistance {ROD}": """--table-a1 --profiles furnace.csv|--table-a1 --moisture 2|--table-a1 --hef 111
        --profiles furnace.csv|--plot out/a.doc|--report out/a.doc|--export out/a.doc""",
    f"table {ROD}": """--grade 7.7|--grade A4-70 --steel carbon|--grade 8.8 --steel-method x|--workers 0
        --steel-method stress|--element fine-thread|--hef 80:200:10 --max-solves 2|--hef 9:1:0|--out a.doc""",
    "depth --product example --diameter 12": "--minutes 30|--load -1|--load 2 --grade 7.7|--load 2 --hole 5",
    f"failure --product example {M12}": "--load 0|--load x|--load 2 --steel-method eta|--load 2 --moisture 4",
    "check examples/corner.toml": "--minutes 300|--moisture 4|--fire x|--hole 5|--segment 0|--product none",
    "benchmark --product example": "--diameter 13|--model x|--density 1|--profiles none.csv|--accuracy x",
    f"dossier {ROD} --out out/d": "--moisture 4|--exclude 1|--steel wood|--tests none.csv",
    FIT: "--law x|--exclude 99|--out out/a.toml|--reference -1|--kind screw",
    LAP: """--cover 1|--diameter 99|--thickness 50|--concrete C5|--bond x|--fyk 5|--bar x|--gamma-s 0
        --gamma-m-fi 0|--conductivity x|--accuracy x|--product example|--minutes 999""",
    f"{LENGTH} --joint lap": """--joint x|--load 0|--fire-load -1|--drilling x|--alpha-235 9|--end-cover -1
        --lapped-percent 200|--clear-distance -1|--wall-cover 50|--beam-width 300""",
    f"{LENGTH} --joint anchorage": "--beam-width 9|--beam-height 9|--wall-thickness 9|--wall-margin -1",
    "": """resistance|profile|table|depth|nothing|schema x|starter --kind x|reproduce none|fit steel.csv
        check broken.toml|check examples/study.toml|table examples/group.toml|benchmark-steel --accuracy x""",
}
BAD_CASE = """fastener.hef_mm=500|fastener.grade="7.7"|fastener.steel="stainless"|fastener.hole_mm=5|colour=1
fastener.steel_method="x"|fastener.positions_mm=[[0,0],[0,1]]|member.concrete="C5"|member.thickness_mm=100
member.exposed_edges=["x_min"]|member.edges_mm={x_min=100}|member.mesh="none.msh"|plate.thickness_mm=10
load.alpha_sus=2|load.situation="C1"|factors.gamma_c=0.5|readings.bond_temperature="x"|minutes=300|format=9
thermal.conductivity="x"|thermal.moisture_percent=4|thermal.density_kg_m3=1|thermal.fire="x"
thermal.accuracy="x"|thermal.moisture=1|fastener.exposed_mm=-1"""
BAD_STUDY = """diameter_mm=0|hef_mm="a:b"|minutes=300|grade="7.7"|steel="wood"|conductivity="x"|edge_mm=1
moisture_percent=[1,4]|density_kg_m3=1|thickness_mm=1|fire="x"|alpha_sus=2|segment_mm=0|steel_method="x"
exposed_mm=-1|density_falls=1|accuracy="x"|hole_mm=14|product=[]"""
KEYWORDS = """moisture=1|colour=1|cache='x'|density_falls=3|steel=3|mesh=3|fire=3|thickness_mm=[]|progress=3
moisture_percent=True|steel_table=3|steel=None, cache=None|conductivity=2023, steel=' Carbon'|edge_mm=1"""


def each(text):
    return [item.strip() for item in re.split(r"[|\n]", text)]


def plan(also):
    """Yield (group, line). A line is steps joined by &&: a command, a Python call, or a file to write."""

    def both(group, *lines, files=""):
        for line in lines:
            yield from ((group, f"{line} {files}".strip()), (group, f"{line} --json"))

    commands = """resistance|profile|table|depth|failure|check|benchmark|benchmark-steel|converge|verify|fit
        starter|schema|dossier|reproduce|rebar|rebar lap|rebar anchorage|rebar length|rebar benchmark
        rebar dossier|cache|doctor|"""
    yield from (("help", f"{command} --help") for command in each(commands))
    yield from both("misc", "--version", "cache", "cache info", "cache clear", "starter out/new.toml")
    yield from both("misc", *(f"starter --kind {kind}" for kind in ("mortar", "screw", "rebar")))
    yield from (("misc", f"schema {kind}") for kind in ("mortar", "screw", "rebar", "case", "study"))
    yield from both("fit", FIT, f"{FIT} --law power", files="--plot out/a.png")
    for kind in ("--tau-rk-cr 8 --name A", "--kind rebar"):
        yield from both("fit", f"{FIT} --exclude 1 --reference 10 {kind} --out out/a.toml")
    for path in sorted([*Path("examples").glob("*.toml"), *Path("stored").glob("*.toml")]):
        text = path.read_text()
        if "[fastener]" in text:
            group = "slow-3d" if 'exposed_edges = ["' in text else "case"
            yield from both(group, f"check {path}", files="--show-steps --report out/a.html")
            yield from both(group, f"resistance {path}", f"profile {path}")
            if group == "case":
                yield from both("slow-depth", f"depth {path} --minutes 30 --workers 1")
        elif path.stem == "study":
            line = f"table {path} --diameter 12 --hef 110:120:10 --workers 1"
            yield from both("study", line, files="--out out/a.xlsx --out out/a.csv --plot out/a.png")
        else:
            yield "product", f"load_product('{path}').name"
            lines = f"resistance {ROD}", f"table {M12} --minutes 30", LAP
            yield from both("product", *(f"{line} --product {path}" for line in lines))
    yield from both("slow-study", "table examples/study.toml --workers 2", "table stored/study.toml")
    lists = 'conductivity=["2023","lower"]; fire=["iso834","furnace.csv"]; hef_mm=[110,400]; grade="8.8"'
    yield from both("study", f"STUDY {lists} && table a.toml --workers 1", files="--out out/a.xlsx")
    for option in each(HEAT):
        yield from both("heat", f"resistance {ROD} {option}")
    users = [f"{name} {ROD}" for name in ("resistance", "profile", "table")] + ["CASE && check a.toml"]
    yield from both("heat", *(f"{line} {SEVERAL}" for line in users))
    for rest in ("check a.toml", "resistance a.toml", "profile a.toml", "check a.toml --moisture 0"):
        yield from both("heat", f"CASE {THERMAL} && {rest}")
    for variant in each(VARIANTS):
        yield from both("check", f"CASE {variant} && check a.toml", files="--show-steps")
    supplied = f"profile {M12} --out out/p.csv && "
    for line in (f"resistance {ROD}", "benchmark --product example"):
        yield from both("supplied", f"{supplied}{line} --profiles out/p.csv")
    yield from both("supplied", f"resistance {ROD} --table-a1", files="--show-segments --report out/a.html")
    steels = [f"{g} {m}" for g in ("8.8", "A4-70") for m in ("eta", "temperature", "annex-b", "stress")]
    for steel in (*steels, "B500B temperature", "8.8 temperature fine-thread", "8.8 stress fine-thread"):
        words = list(zip(("grade", "steel_method", "element"), steel.split(), strict=False))
        flags = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in words)
        flags += " --product examples/datasheet.toml --diameter 12"
        keys = "; ".join(f'fastener.{key}="{value}"' for key, value in words)
        yield from both("steel", f"table {flags} --hef 110 --minutes 30", files="--show-steel")
        yield from both("steel", f"CASE {keys} && check a.toml", files="--show-steps")
        yield from both("steel", f"failure {flags} --hef 110 --load 2")
        yield from both("slow-depth", f"depth {flags} --load 1 --minutes 30 --workers 1")
    depth = "depth --product example --diameter 12 --load 2 --minutes 30 --workers 1"
    yield from both("search", depth, f"failure --product example {M12} --load 2 {SEVERAL}")
    yield from both("slow-depth", f"{depth} {SEVERAL}", f"CASE {THERMAL} && depth a.toml --workers 1")
    yield from both("benchmark", f"benchmark --product example {M12}", files="--report out/a.html")
    yield from both("benchmark", f"benchmark --product example {M12} --conductivity lower --density 2300")
    yield "report", f"resistance {ROD} {SEVERAL} --show-segments --report out/a.pdf --plot out/a.png"
    yield "report", f"profile {ROD} --out out/a.xlsx --section out/a.png --export out/a.vtu"
    yield from (("report", f"check examples/{n}.toml --report out/a.pdf") for n in ("corner", "screw-pair"))
    yield from both("slow-converge", f"converge {ROD} --moisture 3", files="--report out/a.html")
    yield "slow-converge", f"CASE {THERMAL} && converge a.toml --minutes 15"
    yield from both("slow-verify", "verify --all", "benchmark-steel", "doctor")
    small = "--product example --diameter 8 --hef 60 --minutes 15"
    yield from both("slow-3d", f"resistance {small} --edge 60", f"table {small} --edge 60")
    yield from both("slow-3d", f"profile {small} --model 3d", f"MESH && resistance {ROD} --mesh a.msh")
    dossier = f"dossier {ROD} --workers 1 --out out/d"
    yield "slow-dossier", f"{dossier} --tests examples/pullout_tests.csv --exclude 1 && reproduce out/d"
    yield "slow-dossier", f"{dossier} {SEVERAL} --json && reproduce out/d --json"
    yield from both("slow-dossier", *(f"reproduce stored/{n}manifest.json" for n in ("", "rebar-")))
    rules = "--concrete C30/37 --bond poor --fyk 450 --bar hot-rolled --gamma-s 1.2 --gamma-m-fi 1.1"
    lap = "--fire-load 15 --drilling compressed-air --drilling-aid --alpha-235 0.8 --lapped-percent 50"
    yield from both("rebar", LAP, f"{LAP} --as-published", f"{LAP} --product eta-22-0892 {rules}")
    yield from both("rebar", f"{LAP} --conductivity upper --accuracy fine --diameter 16 --thickness 250")
    for rest in ("", f" {lap} --clear-distance 60 --end-cover 30 {rules}"):
        yield from both("rebar", f"{LENGTH} --joint lap{rest}")
    joint = f"--product eta-22-0892 --diameter 12 --cover 60 --length 250,300 --minutes 30 {BEAM}"
    yield from both("slow-rebar", f"rebar anchorage {joint}", f"{LENGTH} --joint anchorage {BEAM}")
    yield from both("slow-rebar", "rebar benchmark", f"rebar dossier {joint} --lap-cover 60 --out out/d")
    for start, options in (*BAD.items(), (f"resistance {ROD}", BAD_HEAT), (f"table {ROD}", BAD_HEAT)):
        yield from (("refuse-flag", f"{start} {option}") for option in each(options))
    yield from (("refuse-case", f"CASE {keys} && check a.toml") for keys in each(BAD_CASE))
    yield from (("refuse-study", f"STUDY {keys} && table a.toml") for keys in each(BAD_STUDY))
    rod, bar = "product='example', diameter_mm=12, ", "product='cstb-at-hp', diameter_mm=12, cover_mm=60, "
    for name in ("resistance", "table"):
        yield from (("python", f"{name}({rod}hef_mm=110, minutes=30, {k})") for k in each(KEYWORDS))
    calls = f"""profile({rod}hef_mm=110, |converge({rod}hef_mm=110, |failure({rod}hef_mm=110, load_kn=2,
        depth({rod}load_kn=2, |dossier({rod}out='out/d', |check('examples/corner.toml', |rebar_lap({bar}
        rebar_anchorage({bar}|rebar_length({bar}joint='lap', load_kn=9, |rebar_dossier({bar}out='out/d', """
    yield from (("python", f"{c} {k})") for c in each(calls) for k in ("acuracy=1", "cache='x'"))
    calls = f"""load_case(3)|load_case({{}})|load_product({{}})|table(3)|depth({rod}load_kn=2, mesh='b.msh')
        check('examples/corner.toml', edge_mm=80)|check('examples/corner.toml', steel='stainless')
        table({rod}mesh='b.msh')|dossier({rod}out='out/d', edge_mm=80)|rebar_lap({bar}beam_width_mm=300)"""
    yield from (("python", call) for call in each(calls))
    for path in sorted(Path("also").rglob("*.toml")) if also else ():
        if b"[fastener]" in path.read_bytes() and "many-loads" not in path.parts:
            yield from both("slow-also", f"check {shlex.quote(str(path))}")


def step(line):
    import bondfire
    from bondfire.cli.app import run

    word, _, rest = line.strip().partition(" ")
    if word in ("CASE", "STUDY"):
        pairs = f"{CASE if word == 'CASE' else STUDY}; {rest}".split("; ")
        keys = dict(pair.split("=", 1) for pair in pairs if pair)
        Path("a.toml").write_text("".join(f"{key} = {value}\n" for key, value in keys.items()))
    elif word == "MESH":
        subprocess.run(shlex.split("gmsh examples/sleeve.geo -2 -v 0 -o a.msh"), check=True)
    elif "(" in word:
        try:
            result = eval(line, {name: getattr(bondfire, name) for name in bondfire.__all__})
            print(json.dumps(result.to_dict(), indent=1) if hasattr(result, "to_dict") else result)
        except Exception as error:
            print(f"{type(error).__name__}: {error}")
    else:
        print(f"exit status {run(shlex.split(line))}")


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def content(path):
    if path.suffix == ".pdf":
        import pypdf

        return "\n".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    if path.suffix == ".xlsx":  # each cell with its formula, value and style, and shared strings in place
        with zipfile.ZipFile(path) as book:
            parts = {n: book.read(n).decode() for n in sorted(book.namelist()) if re.match(r"xl/.*xml$", n)}
        strings = re.findall(r"<si>(.*?)</si>", parts.pop("xl/sharedStrings.xml", ""), re.S)
        text = "\n".join(f"{name}\n{xml}" for name, xml in parts.items() if "theme" not in name)
        return re.sub(r't="s"><v>(\d+)</v>', lambda m: f">{strings[int(m[1])]}", text).replace("<c ", "\n<c ")
    if path.suffix == ".png":
        return "{} × {} pixels".format(*(int.from_bytes(path.read_bytes()[i : i + 4]) for i in (16, 20)))
    if path.suffix == ".vtu":
        return "\n".join(re.findall(r"<(?:Piece|DataArray)[^>]*>", path.read_text(errors="replace")))
    return re.sub(r"(?s)base64,[\w+/=]+|<svg.*?</svg>", "(image)", path.read_text())


def record(line, places):
    shutil.rmtree("out", ignore_errors=True)
    Path("out").mkdir()
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err), warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: print(f"warning: {message}", file=sys.stderr)
        for part in line.split(" && "):
            step(part)
    errors = re.sub(r'(?m)^.*: \d+%\n|^  File ".*\n(?:    .*\n)*', "", err.getvalue())  # progress and frames
    text = f"$ {line}\n--- stdout\n{out.getvalue()}--- stderr\n{errors}"
    for path in sorted(path for path in Path("out").rglob("*") if path.is_file()):
        text += f"--- {path}\n{content(path)}\n"
    for place, name in places.items():
        text = text.replace(str(place), name)
    for day in {time.strftime("%Y-%m-%d", clock()) for clock in (time.localtime, time.gmtime)}:
        text = re.sub(rf"{day}(T[\d:+]+)?", "DATE", text)
    if "--no-cache" not in line:  # a stored solution may have been stepped further than this line asks
        text = re.sub(r'"checks": \{\s*"steps"[^}]*', lambda m: re.sub(r": -?\d[^,\n]*", ": N", m[0]), text)
    if line.startswith(("cache", "doctor")):  # these describe the machine and what has run before
        text = re.sub(r"\b[0-9a-f]{16}\b|(?<![\w.])(?<!status )\d[\d.]*(e-\d+)?(?!\w)", "N", text)
    return text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=lambda path: Path(path).resolve())
    parser.add_argument("out", type=lambda path: Path(path).resolve())
    parser.add_argument("--only", default="", help="a regular expression, searched for in a record's name")
    parser.add_argument("--quick", action="store_true", help="leave out the groups named slow-*")
    parser.add_argument("--also", type=Path, help="check every case file under this folder too")
    given = parser.parse_args()
    given.out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder).resolve()
        shutil.copytree(given.checkout / "examples", work / "examples")
        shutil.copytree(given.checkout / "tests/stored/format-1", work / "stored")
        if given.also:
            shutil.copytree(given.also, work / "also")
        for name, text in INPUTS.items():
            (work / name).write_text(text)
        os.environ |= dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
        os.environ |= {"BONDFIRE_CACHE": str(work / "cache"), "PYTHONPATH": str(given.checkout)}
        os.environ["COLUMNS"] = "110"
        sys.path[0] = str(given.checkout)
        import bondfire

        if not Path(bondfire.__file__).is_relative_to(given.checkout):
            parser.error(f"{given.checkout} holds no Bondfire")
        with contextlib.chdir(work):
            for group, line in plan(given.also):
                words = re.sub(r"\W+", "-", line.split(" && ")[-1]).strip("-")[:60]
                name = f"{group}.{words}.{digest(line)}.txt"
                if re.search(given.only, name) and not (given.quick and group.startswith("slow")):
                    started = time.process_time()
                    (given.out / name).write_text(record(line, {work: "WORK", given.checkout: "CHECKOUT"}))
                    print(f"{time.process_time() - started:6.2f} s  {name}", flush=True)


if __name__ == "__main__":
    main()
