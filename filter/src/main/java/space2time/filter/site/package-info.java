/** A site's file as every module reads it, and the value functions that it names. */
package space2time.filter.site;
