#!/usr/bin/env bash
# Runs its arguments beside a one-node SLURM that lives only as long as they do. As root, after:
#   apt-get install --no-install-recommends slurmctld slurmd slurm-client munge iproute2
set -euo pipefail

# The daemons listen on every interface, so give them a network that has loopback alone.
if [[ ${1:-} != --isolated ]]; then
    exec unshare --net --uts --mount bash "$0" --isolated "$@"
fi
shift
hostname localhost
ip link set lo up
ip addr add 127.0.0.2/8 dev lo # name look-ups do not count 127.0.0.1 as having IPv4

state=$(mktemp -d)
chmod 755 "$state"
daemons=()
finish() {
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$state"
}
trap finish EXIT

launch() {
    "$@" &>"$state/$1.log" &
    daemons+=($!)
}

wait_for() {
    for _ in $(seq 100); do
        eval "$1" && return
        sleep 0.3
    done
    echo "SLURM did not come up: $1" >&2
    tail "$state"/*.log >&2
    exit 1
}

# Job steps lose SLURM_CONF, so the settings go to the usual place, in a private mount.
mount -t tmpfs tmpfs /etc/slurm
cat >/etc/slurm/slurm.conf <<CONF
ClusterName=erpt
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge.sock
StateSaveLocation=$state/controller
SlurmctldPidFile=$state/controller.pid
SlurmdSpoolDir=$state/node
SlurmdPidFile=$state/node.pid
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
# There is no accounting: squeue has to remember finished jobs.
MinJobAge=43200
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 RealMemory=16000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
mkdir "$state/controller" "$state/node"

mungekey --create --keyfile="$state/munge.key"
launch munged --foreground --key-file="$state/munge.key" --socket="$state/munge.sock" \
    --pid-file="$state/munge.pid" --seed-file="$state/munge.seed"
wait_for '[[ -S $state/munge.sock ]]'
launch slurmctld -D
launch slurmd -D -N localhost
wait_for '[[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]'

"$@"
