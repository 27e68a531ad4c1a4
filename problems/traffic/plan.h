/* The sections [class NAME] and [scheme NAME] of a job file. */
#ifndef WALRAS_PLAN_H
#define WALRAS_PLAN_H

#include "common/data/names.h"
#include "problems/family/job.h"

enum { MOST_CLASSES = 64 };

/* A text that is not given is NULL, and a factor NaN. */
typedef struct road_class {
    const char *name; /* empty for the one class of a job that lists none */
    const char *trips, *matrix;
    const char *uses;   /* the words in a link's allowed_uses that admit it, between | */
    const char *banned; /* links */
    int banned_line;
    double pce, demand_scale, toll_factor, distance_factor;
} road_class;

/* One line of a scheme:  ACTION SUBJECT = VALUE. */
typedef struct road_change {
    int scheme; /* from 1 */
    int line;
    const char *action, *subject, *value;
} road_change;

typedef struct road_plan {
    const char *path;
    LIST(road_class) classes;
    names schemes; /* the first is the base */
    LIST(road_change) changes;
    arena memory;
} road_plan;

bool plan_owns_section(const char *section);

/* A plan with one class of cars, and no scheme but the base. Free it after a failure too. */
failure *plan_create_plain(road_plan *plan);
/* A plan with these classes, of which it takes the name, the pce and the two factors. The options
 * give a factor that is NaN. Free it after a failure too. */
failure *plan_create_for(road_plan *plan, const options *o, const road_class *classes, int count);
/* Free this one after a failure too. */
failure *plan_read(job *j, road_plan *plan);
void plan_free(road_plan *plan);

/* -1 if there is none of that name. */
int plan_find_class(const road_plan *plan, const char *name);

static inline int plan_class_count(const road_plan *plan)
{
    return (int)plan->classes.count;
}

static inline bool plan_names_classes(const road_plan *plan)
{
    return *plan->classes.at->name;
}

/* A name as part of a file's or a matrix's name: with _ for all but letters, digits and hyphens. */
typedef struct plain_name {
    char text[48];
} plain_name;

plain_name plan_plain_name(const char *name);

#endif
