# Starts a cluster of one node, submits a batch, kills and requeues its first task midway, and waits for the rest.
# Needs a network namespace of its own. Usage: slurm.sh STATE_FOLDER OUTPUT_FOLDER COMMAND...
set -eu
state=$1 output=$2
shift 2

# Slurm resolves no address unless some interface besides loopback has one.
ip link set lo up
ip link add near type veth peer name far
ip address add 192.0.2.1/24 dev near
ip link set near up
ip link set far up

mkdir -p "$state"
export SLURM_CONF=$state/slurm.conf
cat > "$SLURM_CONF" << CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MaxArraySize=4
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
StateSaveLocation=$state
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/node.pid
NodeName=node NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES
CONF
slurmctld -D > "$state/daemons.log" 2>&1 &
slurmd -D -N node >> "$state/daemons.log" 2>&1 &
trap 'status=$?; kill $(jobs -p); wait; ((status == 0)) || tail -20 "$state/daemons.log" >&2' EXIT
trap 'exit 1' TERM

until [[ $(sinfo -h -o %t 2> /dev/null) == idle ]]; do sleep 0.2; done

# The last word is the number of tasks.
"${@:1:$#-1}" 5 2>&1 || true
job=$("$@" | sed -E 's/^Submitted job ([0-9]+).*/\1/')
until [[ -f $output/0.ktx2 ]]; do sleep 0.02; done
scontrol requeue "${job}_0"

# A requeued task would otherwise wait two minutes. In the second of its kill, Slurm would refuse its credential.
until [[ $(squeue -h -j "${job}_0" -o %t) == PD ]]; do sleep 0.2; done
scontrol update "JobId=${job}_0" StartTime=now+1
while [[ -n $(squeue -h) ]]; do sleep 0.2; done
scontrol show job "${job}_0" | grep -o 'Restarts=[0-9]*'
