"""Run by pvpython. Prints what ParaView sees in each solution.pvd, at points given as JSON."""
import json
import sys

from paraview import servermanager
from paraview.simple import PVDReader, ProbeLocation


def describe(path, point):
    reader = PVDReader(FileName=path)
    times = list(reader.TimestepValues)
    reader.UpdatePipeline(times[-1])
    grid = servermanager.Fetch(reader)
    probe = ProbeLocation(Input=reader, ProbeType="Fixed Radius Point Source")
    probe.ProbeType.Center = point
    probe.UpdatePipeline(times[-1])
    data = servermanager.Fetch(probe).GetPointData()
    return {"times": times, "cell": grid.GetCell(0).GetClassName(), "cells": grid.GetNumberOfCells(),
            "values": {data.GetArrayName(i): data.GetArray(i).GetTuple1(0)
                       for i in range(data.GetNumberOfArrays())}}


print("RESULT", json.dumps([describe(*job) for job in json.loads(sys.argv[1])]))
