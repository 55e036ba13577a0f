import "@cucumber/cucumber/lib/runtime/parallel/run_worker";
