// These say that Spark cannot work on this machine, whatever the job. Each pattern comes with what to do about it.

const FAULTS: readonly (readonly [RegExp, string])[] = [
  [
    /PYTHON_VERSION_MISMATCH|Python in worker has different version/,
    "Spark's Python workers have another version of Python than the job has: give both the same one.",
  ],
  [
    /Cannot run program "|Python worker failed to connect back|Error from python worker:/,
    "Spark cannot start a worker's program: see that PYSPARK_PYTHON is a Python that this pyspark supports.",
  ],
  [
    /Could not serialize object: (RecursionError: Stack overflow|IndexError: tuple index out of range)|No module named '(distutils|typing\.io)'/,
    "This Python is too new for this pyspark: use an older Python, or a newer pyspark.",
  ],
  [
    /\[(PACKAGE_NOT_INSTALLED|UNSUPPORTED_PACKAGE_VERSION)\]/,
    'Python lacks a package that PySpark needs for this: install "pyspark[connect]" in its environment.',
  ],
  [
    /UnsupportedClassVersionError|Unsupported class file major version|getSubject is (not )?supported|Unrecognized (VM )?option:? '?-*(add-opens|add-modules|enable-native)|sun\.misc\.Unsafe or java\.nio\.DirectByteBuffer|cannot access class sun\.nio\.ch|jdk[./]internal[./]ref[./]Cleaner|Could not initialize class org\.apache\.arrow\.memory/,
    "This Spark does not work on this Java: point JAVA_HOME at Java 17.",
  ],
  [
    /JAVA_HOME is not set|[\\/]java(\.exe)?: (No such file|not found|Permission denied|cannot execute)|JAVA_GATEWAY_EXITED|Could not create the Java Virtual Machine|Error occurred during initialization of VM|Unable to locate a Java Runtime/,
    "Java did not start: see that JAVA_HOME points at Java 17 or 21.",
  ],
  [
    /HADOOP_HOME and hadoop\.home\.dir are unset|NativeIO\$Windows\.access0/,
    "On Windows, Spark needs Hadoop's winutils.exe and hadoop.dll: put them in the bin folder of HADOOP_HOME.",
  ],
];

/** One sentence on the broken set-up that an error's message or a program's output shows, if it shows one. */
export const setUpFaultIn = (text: string): string | undefined => FAULTS.find(([sign]) => sign.test(text))?.[1];
