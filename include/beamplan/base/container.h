/* The limits that control groups put on this process, under either version of them. The tightest
 * of its own group's and of those above it holds. INFINITY where there is none.
 *
 * `root` stands before every path that is read: "" outside tests. */
#ifndef BEAMPLAN_BASE_CONTAINER_H
#define BEAMPLAN_BASE_CONTAINER_H

double container_memory_bytes(const char *root);

/* The quota of processor time, as a number of processors; it need not be whole. */
double container_processors(const char *root);

#endif
