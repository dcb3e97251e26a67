#pragma once

// Boost.Process's first interface, which every version has and which needs no library.

#include <boost/version.hpp>

// The Asio of Boost 1.74 would use std::result_of, which libc++ removes in C++20.
#ifndef BOOST_ASIO_HAS_STD_INVOKE_RESULT
#define BOOST_ASIO_HAS_STD_INVOKE_RESULT 1
#endif

// On Windows, old versions use these without including them. MinGW lacks the annotation.
#ifdef _WIN32
#include <windows.h>

#include <boost/winapi/handle_info.hpp>
#ifndef __kernel_entry
#define __kernel_entry  // NOLINT(bugprone-reserved-identifier)
#endif
#endif

#if BOOST_VERSION >= 108600
#include <boost/process/v1/child.hpp>
#include <boost/process/v1/cmd.hpp>
#include <boost/process/v1/error.hpp>
#include <boost/process/v1/extend.hpp>
#else
#include <boost/process/child.hpp>
#include <boost/process/cmd.hpp>
#include <boost/process/error.hpp>
#include <boost/process/extend.hpp>
#endif

namespace dotenv::host {

#if BOOST_VERSION >= 108600
namespace process = boost::process::v1;
#else
namespace process = boost::process;
#endif

}  // namespace dotenv::host
