/* Reading a game in which the option "vary" leaves one parameter free. */
#ifndef RTMX_FORMAT_FAMILY_READ_H
#define RTMX_FORMAT_FAMILY_READ_H

#include "format/input/source.h"
#include "model/family.h"

/* With the task's options. A NULL path is the generator. *games is NULL after a failure. */
bool read_family(task *t, family **games, const char *path);

/* The same from a source, whose bytes it copies. */
bool read_family_source(source *s, family **games);

#endif
