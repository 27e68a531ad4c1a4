"""A small job for each reader. Files are told apart by their endings."""

from harness import DATA, TOP

NET = """<NUMBER OF ZONES> 2
<NUMBER OF NODES> 3
<FIRST THRU NODE> 1
<NUMBER OF LINKS> 3
<END OF METADATA>
~ init_node term_node capacity length free_flow_time b power speed toll link_type ;
1 2 20.5 3 6.25 0.15 4 0 1.5 1 ;
1 3 10 2 2.5 0.15 4 0 0 1 ;
3 2 12.5 1 1.5 0.5 2 0 0 1 ;
"""
TRIPS = """<NUMBER OF ZONES> 2
<TOTAL OD FLOW> 32.75
<END OF METADATA>
Origin 1
1 : 2.5; 2 : 30.25;
"""
MODEL = """NAME two
ROWS
 N cost
 L one
 L two
 G both
COLUMNS
 x cost 1.5 one 1
 x both 2.25
 y cost 2.5 two 1
 y both 1
RHS
 rhs one 3.5 two 20
 rhs both 12.5
RANGES
 range both 4.5
BOUNDS
 UP bound y 15.5
ENDATA
"""
ALGEBRA = """minimize
 cost: 1.5 x + 2.5 y
subject to
 one: x <= 3.5
 two: y <= 20
 both: 2.25 x + y >= 12.5
bounds
 0 <= y <= 15.5
general
 y
end
"""
CORE = """NAME stock
ROWS
 N cost
 L most
 G need
COLUMNS
 x cost 1.5 most 1
 x need 1
 y cost 4.25 need 1
RHS
 rhs most 10 need 5
ENDATA
"""
STAGES = "TIME stock\nPERIODS\n x most first\n y need second\nENDATA\n"
INDEPENDENT = "INDEP DISCRETE\n rhs need 2.5 second 0.25\n rhs need 7.5 second 0.75"
SCENARIOS = """SCENARIOS DISCRETE
 SC low ROOT 0.25 second
 rhs need 2.5
 SC high low 0.75 second
 y cost 3.5 need 1.25"""
LINKS = """link_id,from_node_id,to_node_id,directed,length,capacity,free_speed,name
a,1,2,1,3.5,20.5,30,north
b,1,3,0,1.25,10,30,south
c,3,2,1,1.5,12.5,45.5,bridge
"""


def bundled(folder):
    paths = sorted((TOP / "configs" / folder).iterdir())
    return {path.name: path.read_text() for path in paths if path.is_file()}


def job(command, files, **keys):
    lines = [f"{key.replace('_', '-')} = {value}\n" for key, value in keys.items()]
    return {"job.ini": f"command = {command}\n" + "".join(lines)} | files


def single(command, key, name, text, **keys):
    return job(command, {name: text}, **{key: name}, **keys)


def smps(events):
    files = {"a.cor": CORE, "a.tim": STAGES, "a.sto": f"STOCH stock\n{events}\nENDATA\n"}
    return job("stochastic", files, core="a.cor")


COUPLING = "[market]\ngoods = g{1..1}\n[block a]\nmodel = a.lp\n[block b]\nmodel = b.lp\n"
COUPLING += "[market]\nlimit = g1 <= 3\n"
SAMPLES = {
    "tntp": job(
        "traffic",
        {"a.net": NET, "a.trips": TRIPS, "a.nodes": "node x y\n1 0.5 0\n2 4 0\n3 2 1.5\n"},
        network="a.net",
        trips="a.trips",
        nodes="a.nodes",
        toll_factor=1,
    ),
    "gmns": job(
        "traffic",
        {
            "config.csv": "long_length,speed\nkm,km/h\n",
            "node.csv": "node_id,zone_id,x_coord,y_coord\n1,1,0.5,0\n2,2,4,0\n3,3,2,1.5\n",
            "link.csv": LINKS,
            "movement.csv": "node_id,ib_link_id,ob_link_id,penalty\n3,b,c,12.5\n",
            "demand.csv": "o_zone_id,d_zone_id,volume\n1,2,30.25\n3,1,2.5\n",
        },
        network=".",
    ),
    "planar": single(
        "flow", "network", "a.txt", "3\n3\n1\n1 2 6.25 20\n1 3 2.5 10.5\n3 2 1.5 12\n1 2 25.5\n"
    ),
    "oboe": job(
        "flow",
        {"a.txt": "1 2 20 6.25\n1 3 10.5 2.5\n3 2 12 1.5\n", "b.txt": "1 2 25.5\n3 2 0.5\n"},
        network="a.txt",
        demand="b.txt",
    ),
    "mnetgen": job(
        "flow",
        {
            "a.nod": "1 3 3 1\n",
            "a.arc": "1 1 2 1 6.25 -1 0\n2 1 3 -1 2.5 20 1\n3 3 2 1 1.5 12.5 0\n",
            "a.mut": "1 10.5\n",
            "a.sup": "1 1 25.5\n2 1 -25.5\n",
        },
        network="a.nod",
    ),
    "cutstock": single("cutstock", "orders", "a.txt", "2\n60 10 42 7.5\n21.5 14\n11.25 31\n"),
    "gap": single("gap", "problem", "a.txt", "2 3\n4.5 2 7\n3 6.25 1\n2 1.5 3\n2 2 1\n3.5 4\n"),
    "orlib": single("pmedian", "places", "a.txt", "4 4 1\n1 2 1.5\n2 3 2.25\n3 4 4\n1 4 6.5\n"),
    "tsplib": single(
        "tour",
        "places",
        "a.tsp",
        "NAME: a\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
        "1 0 0\n2 30.75 0\n3 28.5 41.25\n4 2 35\nEOF\n",
    ),
    "points": single(
        "pmedian", "places", "a.csv", "name,x,y,weight\na,0,0,1.5\nb,3.5,0,2\nc,2,4.25,1\n", p=1
    ),
    "libsvm": single("svm", "training", "a.txt", "1 1:0.5 2:1.25\n-1 1:-1.5\n1 2:2\n-1 2:0.25\n"),
    "mps": job(
        "blocks",
        {"a.mps": MODEL, "a.dec": "NBLOCKS\n2\nBLOCK 1\none\nBLOCK 2\ntwo\nMASTERCONSS\nboth\n"},
        model="a.mps",
    ),
    "lp": single("blocks", "model", "a.lp", ALGEBRA),
    "solve": job(
        "solve",
        {"a.lp": ALGEBRA, "a.csv": "column,value\nx,2.5\ny,7\n"},
        model="a.lp",
        start="a.csv",
    ),
    "smps": smps(INDEPENDENT),
    "smps scenarios": smps(SCENARIOS),
    "nl": single("convex", "model", "a.nl", (DATA / "cases/two_blocks.nl").read_text()),
    "climate": job(
        "climate",
        bundled("dice"),
        **{name: f"{name}.csv" for name in ("regions", "paths", "periods", "physics")},
    ),
    "couple": {
        "job.ini": "command = couple\n" + COUPLING,
        "a.lp": "minimize\n 1.5 x\nsubject to\n g1 + x >= 2.5\nbounds\n -4 <= g1 <= 4\nend\n",
        "b.lp": "minimize\n 2.25 x\nsubject to\n g1 + x >= 1.5\nbounds\n -4 <= g1 <= 4\nend\n",
    },
}


def write(folder, files):
    """Returns the job file."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / "job.ini"
