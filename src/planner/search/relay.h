/* Lets the tasks of job_for_each be interrupted within themselves. Only the first thread may ask
 * the job, so it passes the answer on. */
#ifndef BEAMPLAN_PLANNER_SEARCH_RELAY_H
#define BEAMPLAN_PLANNER_SEARCH_RELAY_H

#include "beamplan/base/job.h"

#include <stdatomic.h>

typedef struct {
    const Job *job;
    const char *stage; /* what the job is told, whatever the tasks say */
    double fraction;
    atomic_bool stopped;
} Relay;

/* A job of one thread, for a task on that worker. */
Job relay_job(Relay *relay, int worker);

#endif
