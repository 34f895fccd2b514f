#!/usr/bin/env bash
# Times real round trips against FFTW and gonum, and prints the ratios. Needs cc and libfftw3-dev.
# Usage: [SECONDS_EACH=0.3] scripts/bench/fft.sh [SHAPE...], with shapes such as 100, 96x60 or 64x64x64.
set -euo pipefail
cd "$(dirname "$0")/../.."

seconds=${SECONDS_EACH:-0.3}
if [ $# -eq 0 ]; then
  set -- 64x64 256x256 512x512 64x64x64 128x128x128 100x100 96x60 97x97 257x257 140x140x140 \
    96 100 101 128 1000 16384 2x4096 4096x3
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cc -O2 -o "$work/fftw" scripts/bench/fftw.c -lfftw3 -lm
go test -c -o "$work/fft.test" ./core/internal/fft

echo "Microseconds for a round trip on one thread; then times as multiples of ours, so that above 1 is slower."
echo "multiply is the fused Hessian product; 2-threads is a speed-up; plan is microseconds for NewPlan."
printf '%-12s' shape
printf ' %9s' ours FFTW ours/FFTW gonum cosine sine multiply AVX2 plain-Go 2-threads plan
echo
for shape in "$@"; do
  fftw=$("$work/fftw" "$seconds" "$shape")
  FFT_SHAPES=$shape "$work/fft.test" -test.run '^$' -test.bench Shapes -test.benchtime "${seconds}s" |
    awk -v shape="$shape" -v fftw="$fftw" '
      function ratio(name) { return name in t ? sprintf("%.2f", t[name] / t["fourier"]) : "-" }
      $NF == "us" { name = $1; sub(/.*\//, "", name); sub(/-[0-9]+$/, "", name); t[name] = $(NF - 1) }
      END {
        printf "%-12s %9.2f %9.2f %9.2f", shape, t["fourier"], fftw, t["fourier"] / fftw
        count = split("gonum cosine sine multiply avx2 portable", names)
        for (i = 1; i <= count; i++) printf " %9s", ratio(names[i])
        printf " %9.2f %9.1f\n", t["fourier"] / t["two"], t["plan"]
      }'
done
