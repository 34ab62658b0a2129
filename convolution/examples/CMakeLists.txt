# A project of its own, which uses an installed vort2d:
#   cmake -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.22)
project(vort2d_examples LANGUAGES CXX)

if(NOT TARGET vort2d::convolution)
  find_package(vort2d REQUIRED)
endif()

enable_testing()
foreach(example cconv cconv2 cconv3 conv conv2 conv3 tconv tconv2 general_conv padded_transform)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE vort2d::convolution)
  add_test(NAME ${example} COMMAND ${example})
endforeach()
