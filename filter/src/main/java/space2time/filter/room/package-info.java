/** Three-dimensional sites: a room and its obstacles, its free space, and routes through it. */
package space2time.filter.room;
