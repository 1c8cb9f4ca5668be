/** The live page's server. It only ever copies from the pipeline and queues requests to it. */
package space2time.daemon.web;
