// The build finds each @customfunction in these files, writes its help into functions.json and registers it.
// They hold only declarations: a body is loaded when it is first called, so that Excel starts quickly.
import "./capital";
import "./cashFlows";
import "./matchingTests";
import "./portfolio";
import "./preparation";
import "./spreads";
