#include "base/parallel.h"

#include <pthread.h>
#include <time.h>

#include <mpfr.h>

#include "base/memory.h"

enum { OPERATIONS_PER_WORKER = 1 << 19, STACK_BYTES = 1 << 21, WATCH_NANOSECONDS = 500000 };

typedef struct {
    parallel_job run;
    void *context;
    size_t jobs;
    parallel_progress *progress;
    atomic_size_t next, finished;
} job_queue;

typedef struct {
    job_queue *queue;
    size_t number;
    pthread_t thread;
} worker;

size_t parallel_workers(const task *t, size_t operations) {
    return LESSER(t->threads, operations / OPERATIONS_PER_WORKER + 1);
}

bool parallel_tick(task *t, parallel_progress *progress) {
    if (!task_tick(t, (double)atomic_load(&progress->done) / (double)progress->total))
        atomic_store(&progress->cancelled, true);
    return task_ok(t);
}

/* The task is NULL on every thread but the caller's. */
static void take_jobs(task *t, job_queue *queue, size_t number) {
    parallel_progress *progress = queue->progress;
    for (size_t job = 0; (job = atomic_fetch_add(&queue->next, 1)) < queue->jobs;) {
        if (t ? !parallel_tick(t, progress) : atomic_load(&progress->cancelled))
            return;
        queue->run(queue->context, job, number);
        atomic_fetch_add(&progress->done, 1);
    }
}

static void *work(void *argument) {
    const worker *self = argument;
    take_jobs(NULL, self->queue, self->number);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    atomic_fetch_add(&self->queue->finished, 1);
    return NULL;
}

static size_t start_workers(worker *crew, size_t count, job_queue *queue) {
    pthread_attr_t attributes;
    if (!count || pthread_attr_init(&attributes) != 0)
        return 0;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    size_t started = 0;
    for (; started < count; started++) {
        crew[started] = (worker){.queue = queue, .number = started + 1};
        if (pthread_create(&crew[started].thread, &attributes, work, &crew[started]) != 0)
            break;
    }
    pthread_attr_destroy(&attributes);
    return started;
}

static bool run_queue(task *t, job_queue *queue, size_t workers, bool watching) {
    const size_t helpers = queue->jobs ? LESSER(workers, queue->jobs) - 1 : 0;
    worker *crew = mem_new(helpers, sizeof *crew);
    const size_t started = start_workers(crew, helpers, queue);
    take_jobs(t, queue, 0);
    while (watching && atomic_load(&queue->finished) < started && parallel_tick(t, queue->progress))
        nanosleep(&(struct timespec){.tv_nsec = WATCH_NANOSECONDS}, NULL);
    for (size_t i = 0; i < started; i++)
        pthread_join(crew[i].thread, NULL);
    mem_free(crew);
    return task_ok(t);
}

bool parallel_run(task *t, size_t workers, size_t jobs, parallel_job run, void *context) {
    parallel_progress progress = {.total = jobs};
    job_queue queue = {.run = run, .context = context, .jobs = jobs, .progress = &progress};
    return run_queue(t, &queue, workers, false);
}

bool parallel_run_long(task *t, parallel_progress *progress, size_t jobs, parallel_job run,
                       void *context) {
    job_queue queue = {.run = run, .context = context, .jobs = jobs, .progress = progress};
    return run_queue(t, &queue, t->threads, true);
}
