#!/usr/bin/env bash
# Starts each target's corpus from the repository's own sample files.
set -euo pipefail
cd "$(dirname "$0")"
stored=../crates/qap-experiment/tests/experiment/format-1
examples=../instances/examples

# Adds one seed to a target: the files given, with form feeds between them.
files() {
  local target=$1 first=$2 file
  shift 2
  mkdir -p "corpus/$target"
  {
    cat "$first"
    for file; do printf '\f' && cat "$file"; done
  } >"corpus/$target/seed-$((count += 1))"
}

# Adds a seed for each text given, in which `\n` ends a line.
texts() {
  local target=$1 text
  shift
  for text; do files "$target" <(printf '%b' "$text"); done
}

count=0
for file in "$stored"/*.dat; do files dat "$file"; done
texts dat 'A title\n2 26 # best\n[0, 1.5e1]\n[-1, 0]\n0; 5.0\n7; 0\n'
texts sln '6 120\n2 1 3 6 5 4\n' 'A title\n3 1.5e2 // cost\n[0, 2, 1]\n' '2 1'
texts budget '2000*n^2' 'min(10s, 50ms*n)' '1h30m' 'max(1_000, sqrt(n)/ln(n)) - log2(1e-3)'
texts perturbation 'URP, M(QGP2, LP)' 'mqgp1,QGP3' '85'
for file in ../configs/*.toml ../configs/papers/*.toml "$stored"/*.toml; do files config "$file"; done
files results "$stored"/{experiment.json,*.jsonl}
files results "$stored"/experiment.json <(head -n 2 "$stored"/runs-shard-1-of-2.jsonl)
for file in "$examples"/*/*.csv; do files tables "$file"; done
files tables "$examples"/clinic/{trips,rooms,current}.csv
files tables "$examples"/cluster/{messages,latency,penalties}.csv
texts tables ';A;B;Total\nA;;1.234,5;1.234,5\nB;2;;2\nTotal;2;1.234,5;1.236,5\n' '0\t1\n2\t0\n\f0 3\n3 0\n'
for file in "$examples"/networks/*; do files graphs "$file"; done
for file in ../crates/qap-cli/tests/cases/*/*; do
  case $file in
    *.json | *.xlsx) ;;
    *) files graphs "$file" && files tables "$file" ;;
  esac
done
texts graphs '{"directed": true, "nodes": [{"id": 1}, {"id": "b"}], "links": [{"source": 1, "target": "b", "weight": 2}]}' \
  '#x\n# GMT \n#\na 1\nb {'"'weight'"': 2}\nb 0\n' '*Vertices 3 1\n*Matrix\n0 7\n*Arcslist\n1 2 3\n'
texts graphs '% METIS\n3 2 011\n9 2 5\n9 1 5 3 7\n9 2 7\n' '3 2\n1 2 5\n2 3 1.5\n' \
  '%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 3 4\n' \
  '%%MatrixMarket matrix array integer general\n2 2\n0\n3\n4\n0\n' \
  '<graphml><key id="w" for="edge" attr.name="weight"/><graph edgedefault="directed"><node id="a"/>
<node id="b"/><edge source="a" target="b"><data key="w">2</data></edge></graph></graphml>'
