/** The view that the live page and the report share: its document, its scene and its safe set. */
package space2time.daemon.view;
