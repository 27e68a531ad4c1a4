#include "workers/solvers/smooth/tape.h"

#include <math.h>

failure *tape_create(tape *t, arena *owner, const term_list *all)
{
    int longest = 0;
    *t = (tape){.terms = all};
    for (int k = 0; k < terms_count(all); k++) {
        const curved_term *one = &all->all.at[k];
        longest = one->inputs + one->steps > longest ? one->inputs + one->steps : longest;
        t->most_inputs = one->inputs > t->most_inputs ? one->inputs : t->most_inputs;
    }
    NEW(owner, t->value, longest);
    NEW(owner, t->adjoint, longest);
    NEW(owner, t->tangent, longest);
    NEW(owner, t->second, longest);
    NEW(owner, t->partial, longest);
    return NULL;
}

failure *tape_allow_hessians(tape *t, arena *owner)
{
    NEW(owner, t->hessian, (size_t)t->most_inputs * (size_t)t->most_inputs);
    return NULL;
}

void tape_load(tape *t, const curved_term *one, const double *x)
{
    const term_list *all = t->terms;
    const int *first = all->first.at + one->first_input;
    for (int k = 0; k < one->inputs; k++) {
        double sum = 0;
        for (int e = first[k]; e < first[k + 1]; e++)
            sum += all->coefficient.at[e] * x[all->variable.at[e]];
        t->value[k] = sum + all->offset.at[one->first_input + k];
    }
}

static double curve(partials *d, double value, double first, double second)
{
    *d = (partials){.a = first, .aa = second};
    return value;
}

static double power(double a, double p, partials *d)
{
    if (p == 2)
        return curve(d, a * a, 2 * a, 2);
    if (a == 0)
        return curve(d, pow(a, p), p * pow(a, p - 1), p * (p - 1) * pow(a, p - 2));
    double value = p == 0.5 ? sqrt(a) : pow(a, p), first = p * value / a;
    return curve(d, value, first, (p - 1) * first / a);
}

/* For the inverse functions whose slope is  sign / sqrt(q),  where q has the slope 2 half. */
static double inverse(partials *d, double value, double sign, double q, double half)
{
    double first = sign / sqrt(q);
    return curve(d, value, first, -first * half / q);
}

static double trigonometric(operation kind, double a, partials *d)
{
    double v = 0;
    switch (kind) {
    case OPERATION_SIN:
        return curve(d, sin(a), cos(a), -sin(a));
    case OPERATION_COS:
        return curve(d, cos(a), -sin(a), -cos(a));
    case OPERATION_TAN:
        v = tan(a);
        return curve(d, v, 1 + v * v, 2 * v * (1 + v * v));
    case OPERATION_SINH:
        return curve(d, sinh(a), cosh(a), sinh(a));
    case OPERATION_COSH:
        return curve(d, cosh(a), sinh(a), cosh(a));
    case OPERATION_TANH:
        v = tanh(a);
        return curve(d, v, 1 - v * v, -2 * v * (1 - v * v));
    case OPERATION_ASIN:
        return inverse(d, asin(a), 1, 1 - a * a, -a);
    case OPERATION_ACOS:
        return inverse(d, acos(a), -1, 1 - a * a, -a);
    case OPERATION_ASINH:
        return inverse(d, asinh(a), 1, a * a + 1, a);
    case OPERATION_ACOSH:
        return inverse(d, acosh(a), 1, a * a - 1, a);
    case OPERATION_ATAN:
        v = 1 / (1 + a * a);
        return curve(d, atan(a), v, -2 * a * v * v);
    default:
        v = 1 / (1 - a * a);
        return curve(d, atanh(a), v, 2 * a * v * v);
    }
}

static inline double take_step(const term_step *s, double a, double b, partials *d)
{
    double v = 0;
    switch (s->kind) {
    case OPERATION_SUM:
        *d = (partials){.a = s->p, .b = s->q};
        return s->p * a + s->q * b;
    case OPERATION_PRODUCT:
        *d = (partials){.a = b, .b = a, .ab = 1};
        return a * b;
    case OPERATION_QUOTIENT:
        v = a / b;
        *d = (partials){.a = 1 / b, .b = -v / b, .ab = -1 / (b * b), .bb = 2 * v / (b * b)};
        return v;
    case OPERATION_SCALE:
        return curve(d, s->p * a + s->q, s->p, 0);
    case OPERATION_POWER:
        return power(a, s->p, d);
    case OPERATION_EXP:
        v = exp(a);
        return curve(d, v, v, v);
    case OPERATION_LOG:
        *d = (partials){.a = 1 / a, .root = 1 / a};
        return log(a);
    default:
        return trigonometric(s->kind, a, d);
    }
}

double tape_step(const term_step *s, double a, double b, partials *d)
{
    return take_step(s, a, b, d);
}

double tape_value(tape *t, const curved_term *one)
{
    const term_step *step = t->terms->steps.at + one->first_step;
    double *value = t->value, last = 0;
    for (int s = 0; s < one->steps; s++)
        last = value[one->inputs + s] =
            take_step(&step[s], value[step[s].a], value[step[s].b], &t->partial[s]);
    return last;
}

void tape_gradient(tape *t, const curved_term *one)
{
    const term_step *step = t->terms->steps.at + one->first_step;
    double *adjoint = t->adjoint;
    if (one->inputs == 1 && one->steps == 1) {
        adjoint[0] = t->partial->a + t->partial->b;
        adjoint[1] = 1;
        return;
    }
    ZERO(adjoint, one->inputs + one->steps);
    adjoint[one->inputs + one->steps - 1] = 1;
    for (int s = one->steps - 1; s >= 0; s--) {
        adjoint[step[s].a] += adjoint[one->inputs + s] * t->partial[s].a;
        adjoint[step[s].b] += adjoint[one->inputs + s] * t->partial[s].b;
    }
}

void tape_hessian(tape *t, const curved_term *one)
{
    const term_step *step = t->terms->steps.at + one->first_step;
    double *tangent = t->tangent, *second = t->second;
    int inputs = one->inputs;
    if (inputs == 1 && one->steps == 1) {
        t->hessian[0] = t->partial->aa + 2 * t->partial->ab + t->partial->bb -
                        t->partial->root * t->partial->root;
        return;
    }
    for (int k = 0; k < inputs; k++) {
        ZERO(tangent, inputs);
        ZERO(second, inputs + one->steps);
        tangent[k] = 1;
        for (int s = 0; s < one->steps; s++)
            tangent[inputs + s] =
                t->partial[s].a * tangent[step[s].a] + t->partial[s].b * tangent[step[s].b];
        for (int s = one->steps - 1; s >= 0; s--) {
            const partials *d = &t->partial[s];
            double a = tangent[step[s].a], b = tangent[step[s].b], own = second[inputs + s],
                   adjoint = t->adjoint[inputs + s];
            second[step[s].a] +=
                own * d->a + adjoint * (d->aa * a - d->root * (d->root * a) + d->ab * b);
            second[step[s].b] += own * d->b + adjoint * (d->ab * a + d->bb * b);
        }
        COPY(t->hessian + (size_t)k * (size_t)inputs, second, inputs);
    }
}
