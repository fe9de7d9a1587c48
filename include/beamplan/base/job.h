/* How long work runs: on how many threads, and who hears of its progress and may stop it. */
#ifndef BEAMPLAN_BASE_JOB_H
#define BEAMPLAN_BASE_JOB_H

#include "beamplan/base/error.h"

enum { MAX_THREADS = 64 };

/* A zeroed Job is valid: one thread, never interrupted. */
typedef struct {
    int threads;
    bool plain; /* use no vector instructions */
    /* Called often, and only on the thread that started the work. Once it has returned false, to
     * stop the work, it keeps doing so until the command ends. */
    bool (*poll)(void *context, const char *stage, double fraction);
    void *context;
} Job;

/* `worker` is below job_threads(), for indexing scratch space. */
typedef void JobTask(void *context, int index, int worker);

/* One for each processor that this process may run on, within its container's quota. `root` is as
 * in container.h. */
int job_default_threads(const char *root);

int job_threads(const Job *job);

/* The same job, never interrupted and silent. */
Job job_steady(const Job *job);

/* True if AVX2 code may run. */
bool job_vectors(const Job *job);

/* Reports progress; fails with "interrupted" if the user asked to stop. */
bool job_continue(const Job *job, const char *stage, double fraction, Error *error);

/* Runs `task` for each index below `count`, in any order. Fails only when interrupted. */
bool job_for_each(const Job *job, const char *stage, int count, JobTask *task, void *context,
                  Error *error);

/* A monotonic clock, for reporting; no result may depend on it. */
double clock_ms(void);

#endif
