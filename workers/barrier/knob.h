#ifndef WALRAS_KNOB_H
#define WALRAS_KNOB_H
#include <stdio.h>
#include <stdlib.h>
#define KNOB(name, usual) (__extension__({ static double v_; static int set_; if (!set_) { const char *t_ = getenv("K_" #name); v_ = t_ ? atof(t_) : (usual); set_ = 1; } v_; }))
#endif
