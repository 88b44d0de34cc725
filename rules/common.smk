# Each rule's job is a batch of steps. erpt.workflow.steps says what a step needs, reads and makes.

from erpt.workflow.edge import Edge
from erpt.workflow.resources import growing, memory_mb, minutes

EDGE = Edge(workflow)
PLAN = EDGE.plan


onstart:
    EDGE.begin()


onsuccess:
    EDGE.succeed()


onerror:
    EDGE.fail()
