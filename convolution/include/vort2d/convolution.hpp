// Implicitly dealiased convolutions, after Bowman and Roberts (2011).
#pragma once

#include "vort2d/convolution/complex.hpp"
#include "vort2d/convolution/general.hpp"
#include "vort2d/convolution/hermitian.hpp"
#include "vort2d/convolution/padded_transform.hpp"
#include "vort2d/convolution/ternary.hpp"
