#include "beamplan/base/job.h"

#include "beamplan/base/container.h"
#include "beamplan/base/maths.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

typedef struct {
    JobTask *task;
    void *context;
    int count;
    atomic_int next;
} Queue;

typedef struct {
    Queue *queue;
    int number;
    pthread_t thread;
} Worker;

int job_default_threads(const char *root)
{
    cpu_set_t allowed;
    const int processors =
        sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    return (int)fmin(processors, ceil(container_processors(root)));
}

int job_threads(const Job *job)
{
    return int_min(int_max(job->threads, 1), MAX_THREADS);
}

Job job_steady(const Job *job)
{
    return (Job){.threads = job->threads, .plain = job->plain};
}

bool job_vectors(const Job *job)
{
#ifdef __x86_64__
    return !job->plain && __builtin_cpu_supports("avx2");
#else
    (void)job;
    return false;
#endif
}

bool job_continue(const Job *job, const char *stage, double fraction, Error *error)
{
    if (job->poll && !job->poll(job->context, stage, fraction)) {
        return FAIL(error, "interrupted");
    }
    return true;
}

static void *work(void *argument)
{
    const Worker *worker = argument;
    Queue *queue = worker->queue;
    for (int index; (index = atomic_fetch_add(&queue->next, 1)) < queue->count;) {
        queue->task(queue->context, index, worker->number);
    }
    return NULL;
}

/* Returns how many started; the caller does the work of those that could not. */
static int start_workers(Worker *workers, int wanted, Queue *queue)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before); /* signals belong to the main thread */
    int started = 0;
    for (; started < wanted; started++) {
        workers[started] = (Worker){.queue = queue, .number = started + 1};
        if (pthread_create(&workers[started].thread, NULL, work, &workers[started]) != 0) {
            break;
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

bool job_for_each(const Job *job, const char *stage, int count, JobTask *task, void *context,
                  Error *error)
{
    Queue queue = {.task = task, .context = context, .count = count};
    Worker workers[MAX_THREADS];
    const int started = start_workers(workers, int_min(job_threads(job), count) - 1, &queue);
    bool going = true;
    for (int index; going && (index = atomic_fetch_add(&queue.next, 1)) < count;) {
        task(context, index, 0);
        going = job_continue(job, stage, (index + 1.0) / count, error);
    }
    atomic_store(&queue.next, count);
    for (int i = 0; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
    }
    return going;
}

double clock_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}
