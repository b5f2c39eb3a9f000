#!/usr/bin/env node
// TD-UCB as an outside subject. Put your own mechanism in clear().
"use strict";

function clear({ demand, ceiling, bids, capacities }) {
  const order = [...bids.keys()].sort((a, b) => bids[a] - bids[b]);

  const allocation = bids.map(() => 0);
  let remaining = demand;
  for (const worker of order) {
    allocation[worker] = Math.min(capacities[worker], remaining);
    remaining -= allocation[worker];
  }

  // A share is paid what it would cost from the others' unused capacity.
  const payments = allocation.map((unplaced, worker) => {
    let payment = 0;
    for (const other of order) {
      if (other === worker) continue;
      const taken = Math.min(capacities[other] - allocation[other], unplaced);
      payment += taken * bids[other];
      unplaced -= taken;
    }
    return payment + unplaced * ceiling;
  });
  return { allocation, payments };
}

require("readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    const request = JSON.parse(line);
    console.log(JSON.stringify({ id: request.id, ...clear(request) }));
  });
