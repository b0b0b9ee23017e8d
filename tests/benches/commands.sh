#!/usr/bin/env bash
# Times whole commands of the release binary, as Markdown. Needs GNU time.
set -euo pipefail
cd "$(dirname "$0")/../.."
cargo build --quiet --release --bin pantograph
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The quickest of three runs, and its peak memory.
measure() {
  for _ in 1 2 3; do
    start=$(date +%s%N)
    command time -f %M -o "$scratch/memory" target/release/pantograph "$@" >/dev/null
    echo "$(($(date +%s%N) - start)) $(cat "$scratch/memory")"
  done | sort -n | awk 'NR == 1 { printf "%.3f s | %.0f MiB", $1 / 1e9, $2 / 1024 }'
}

echo '| Command | Time | Peak memory |'
echo '| --- | ---: | ---: |'
for family in wide callers; do
  for nodes in 10000 100000 1000000; do
    target/release/pantograph bench --family $family --nodes $nodes --print-program >"$scratch/program.pg"
    echo "| \`edit\`, $family, $nodes nodes | $(measure edit "$scratch/program.pg" -e 'insert f.0 fun b : Bool => @') |"
  done
done
for command in check fmt; do
  echo "| \`$command\`, callers, 1000000 nodes | $(measure $command "$scratch/program.pg") |"
done
for rules in repaired paper; do
  annotate='annotate f +[Bool -> [Int -> Int]]'
  echo "| \`edit --rules $rules\`, annotate, 1000000 nodes | $(measure edit "$scratch/program.pg" -e "$annotate" --rules $rules) |"
done
seq 200000 | sed 's/.*/rename a& b&/' >"$scratch/script"
echo "| \`edit\`, callers, 1000000 nodes, 200000 renames by name | $(measure edit "$scratch/program.pg" "$scratch/script") |"
for threads in 1 2; do
  echo "| \`verify --cases 5000 --threads $threads\` | $(measure verify --cases 5000 --threads $threads) |"
done
