// Stands in for the test-runner of an ns-3 source tree, so that a checkout runs the suite too.

#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
