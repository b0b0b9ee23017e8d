#!/usr/bin/env bash
# Times whole commands of the release binary beside those of the first release, and then the other
# rule sets beside the engine, as Markdown. Needs GNU time. RELEASED may name a binary of that
# release, which is otherwise built from the history.
set -euo pipefail
cd "$(dirname "$0")/../.."
cargo build --quiet --release --bin pantograph
now=target/release/pantograph
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
if [ -z "${RELEASED:-}" ]; then
  git archive 1362b4c | tar -x -C "$scratch"
  (cd "$scratch" && cargo build --quiet --release --bin pantograph --target-dir target)
  RELEASED=$scratch/target/release/pantograph
fi

# Nanoseconds and KiB.
once() {
  local start
  start=$(date +%s%N)
  command time -f %M -o "$scratch/memory" "$@" >/dev/null
  echo "$(($(date +%s%N) - start)) $(cat "$scratch/memory")"
}

# A title, the binaries, and their arguments. They take turns, so a slow spell hits both. Each runs
# twice in a row, since a virtual machine is slow to give out memory that has lain free.
row() {
  local title=$1 binaries=$2 binary
  shift 2
  for _ in 1 2 3 4 5; do
    for binary in $binaries; do
      for _ in 1 2; do echo "$binary $(once "${!binary}" "$@")"; done
    done
  done | sort -k2nr | awk -v title="$title" '
    { time[$1] = $2; shown[$1] = sprintf("%.3f s | %.0f MiB", $2 / 1e9, $3 / 1024) }
    END {
      old = " | |"
      if ("RELEASED" in time) old = sprintf("%s | %.1f", shown["RELEASED"], time["RELEASED"] / time["now"])
      print "| " title " | " shown["now"] " | " old " |"
    }'
}

both='now RELEASED'
program=$scratch/program.pg
echo '| Command | Time | Peak memory | First release | Its memory | Its time ÷ ours |'
echo '| --- | ---: | ---: | ---: | ---: | ---: |'
for family in wide callers; do
  for nodes in 10000 1000000; do
    $now bench --family $family --nodes $nodes --print-program >"$program"
    row "\`edit\`, $family, $nodes nodes" "$both" edit "$program" -e 'insert f.0 fun b : Bool => @'
  done
done
for command in check fmt; do
  row "\`$command\`, callers, 1000000 nodes" "$both" $command "$program"
done
annotate='annotate f +[Bool -> [Int -> Int]]'
row "\`edit --rules paper\`, annotate, 1000000 nodes" now edit "$program" -e "$annotate" --rules paper
seq 200000 | sed 's/.*/rename a& b&/' >"$scratch/script"
row "\`edit\`, callers, 1000000 nodes, 200000 renames by name" now edit "$program" "$scratch/script"
row "\`verify --cases 5000 --threads 1\`" "$both" verify --cases 5000 --threads 1
row "\`verify --cases 5000 --threads 2\`" now verify --cases 5000 --threads 2

# The seconds of the edit alone, at each size.
edits() {
  $now bench --family annotate --nodes 10k,100k,1M --repeat 9 --json "$@" | grep -o '"seconds": *[^,}]*' | cut -d: -f2 | xargs
}

printf '\n%s\n' '| Rules | 10,000 nodes | 100,000 | 1,000,000 | ÷ time at a tenth | ÷ engine |'
echo '| --- | ---: | ---: | ---: | ---: | ---: |'
repairs='wait roles insert-app keep-abs builtins free-neutral narrow absorb tidy fallthrough-context'
{
  echo "$(edits) --rules repaired"
  echo "$(edits --rules paper) --rules paper"
  for repair in $repairs; do echo "$(edits --without "$repair") --without $repair"; done
} | awk 'NR == 1 { engine = $3 } {
  printf "| `%s %s` | %.2f ms | %.1f ms | %.0f ms | %.1f | %.1f |\n", $4, $5, $1 * 1e3, $2 * 1e3, $3 * 1e3, $3 / $2, $3 / engine
}'
