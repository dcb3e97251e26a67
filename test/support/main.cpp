#define BOOST_TEST_MODULE DotEnv
#include <boost/test/unit_test.hpp>
